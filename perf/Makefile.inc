EXTRA_DIST += perf/campaign.py perf/experiments.py perf/performance.py perf/plots.py perf/sensitivity.py
EXTRA_DIST += perf/stopwatch.py perf/workloads.py perf/full.suite perf/quick.suite perf/quick-baseline.json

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

distclean-local:
	rm -rf perf/work perf/results.json

.PHONY: perf perf-check perf-baseline
