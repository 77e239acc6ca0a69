EXTRA_DIST += perf/campaign.py perf/experiments.py perf/performance.py perf/plain.c perf/plots.py perf/scaling.py
EXTRA_DIST += perf/sweeps.py
EXTRA_DIST += perf/sensitivity.py perf/stopwatch.py perf/workloads.py perf/full.suite perf/quick.suite perf/quick-baseline.json

# A suite runs in its own folder, so it is copied to where its models are written.
perf/work/full.suite perf/work/quick.suite: perf/full.suite perf/quick.suite perf/workloads.py
	python3 $(srcdir)/perf/workloads.py $(@D) $$(sed -n 's|.* run \([^/]*\)/.*|\1|p' $(srcdir)/perf/$(@F))
	cp -f $(srcdir)/perf/$(@F) $@

perf: cellwarp$(EXEEXT) perf/work/full.suite
	./cellwarp bench perf/work/full.suite --most-repeats 10 --output perf/results.json $(BENCH_FLAGS)

perf-check: cellwarp$(EXEEXT) perf/work/quick.suite
	./cellwarp bench perf/work/quick.suite --answers-only --compare $(srcdir)/perf/quick-baseline.json $(BENCH_FLAGS)

perf-baseline: cellwarp$(EXEEXT) perf/work/quick.suite
	./cellwarp bench perf/work/quick.suite --answers-only --output perf/work/quick-baseline.json
	cp perf/work/quick-baseline.json $(srcdir)/perf/

perf-sweeps: cellwarp$(EXEEXT)
	$(WITH_OWN_MPIEXEC) python3 $(srcdir)/perf/sweeps.py ./cellwarp

# A row that fails is published as failed, and the rest go on.
figures: cellwarp$(EXEEXT)
	status=0; for page in performance experiments scaling; do \
	    flags='$(FIGURE_FLAGS)'; test $$page != performance || flags="$$flags "'$(PEER_FLAGS)'; \
	    $(WITH_OWN_MPIEXEC) CC='$(CC)' python3 $(srcdir)/perf/$$page.py --cellwarp cellwarp$(EXEEXT) --folder perf --again --publish $$flags || status=1; \
	done; exit $$status

distclean-local:
	rm -rf perf/work perf/results.json perf/performance.json perf/experiments.json perf/scaling.json perf/*.md perf/*.svg

.PHONY: figures perf perf-check perf-baseline perf-sweeps
