doc_pages = doc/architecture.md doc/atomics.md doc/bench.md doc/cluster.md doc/commands.md doc/concepts.md \
	doc/experiments.md doc/from-cdpp.md doc/install.md doc/limits.md doc/logs.md doc/model-files.md doc/models.md \
	doc/output.md doc/performance.md doc/pictures.md doc/rasters.md doc/rules.md doc/scaling.md \
	doc/series.md doc/strategies.md doc/study.md doc/sweeps.md doc/tutorial.md
doc_sources = doc/cluster/requeue.sbatch doc/plugins/backoff.c doc/plugins/thrifty.c doc/plugins/two_cuts.c \
	doc/tutorial/line.c doc/tutorial/rally.c \
	doc/tutorial/ripple.c doc/tutorial/simulate.h doc/tutorial/stack.c doc/tutorial/tally.c doc/tutorial/tally.ma \
	doc/tutorial/spill.c doc/tutorial/spill.ma doc/tutorial/timer.c
# Files outside doc/ that the pages link to.
doc_linked = LICENSE models/wildfire/README.md models/wildfire/binding.c
nobase_dist_doc_DATA = README.md $(doc_pages) $(doc_sources) $(doc_linked) doc/wildfire.png doc/performance.svg \
	doc/scaling.svg
EXTRA_DIST += doc/manual.sh doc/tutorial/.clang-tidy

nodist_man1_MANS = cellwarp.1
CLEANFILES += cellwarp.1
cellwarp.1: cellwarp$(EXEEXT) doc/manual.sh
	$(AM_V_GEN)sh $(srcdir)/doc/manual.sh ./cellwarp > $@

command-reference: cellwarp$(EXEEXT)
	sh $(srcdir)/doc/manual.sh ./cellwarp markdown > $(srcdir)/doc/commands.md

.PHONY: command-reference
