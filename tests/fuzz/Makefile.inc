# `make fuzz` builds the library again, with clang and sanitizers, and runs each target for FUZZ_SECONDS.
FUZZ_SECONDS = 60
FUZZ_TARGETS = grid model data table log fuel plan journal
FUZZ_CFLAGS = -g -O1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

EXTRA_PROGRAMS = tests/fuzz/model_fuzzer tests/fuzz/data_fuzzer tests/fuzz/table_fuzzer tests/fuzz/log_fuzzer
fuzzer_ldflags = -static -fsanitize=fuzzer -Wl,--wrap=cw_file_find,--wrap=cw_landscape_open
tests_fuzz_model_fuzzer_SOURCES = tests/fuzz/model_fuzzer.c tests/fuzz/sandbox.c tests/fuzz/sandbox.h
tests_fuzz_model_fuzzer_LDFLAGS = $(fuzzer_ldflags)
tests_fuzz_model_fuzzer_LDADD = libcellwarp.la
tests_fuzz_data_fuzzer_SOURCES = tests/fuzz/data_fuzzer.c tests/fuzz/sandbox.c tests/fuzz/sandbox.h
tests_fuzz_data_fuzzer_LDFLAGS = $(fuzzer_ldflags)
tests_fuzz_data_fuzzer_LDADD = libcellwarp.la
tests_fuzz_table_fuzzer_SOURCES = tests/fuzz/table_fuzzer.c tests/fuzz/sandbox.c tests/fuzz/sandbox.h
tests_fuzz_table_fuzzer_LDFLAGS = $(fuzzer_ldflags)
tests_fuzz_table_fuzzer_LDADD = libcellwarp.la
tests_fuzz_log_fuzzer_SOURCES = tests/fuzz/log_fuzzer.c tests/fuzz/sandbox.c tests/fuzz/sandbox.h
tests_fuzz_log_fuzzer_LDFLAGS = $(fuzzer_ldflags)
tests_fuzz_log_fuzzer_LDADD = libcellwarp.la
EXTRA_PROGRAMS += tests/fuzz/grid_fuzzer
tests_fuzz_grid_fuzzer_SOURCES = tests/fuzz/grid_fuzzer.c tests/fuzz/sandbox.c tests/fuzz/sandbox.h
tests_fuzz_grid_fuzzer_LDFLAGS = $(fuzzer_ldflags)
tests_fuzz_grid_fuzzer_LDADD = libcellwarp.la
EXTRA_PROGRAMS += tests/fuzz/fuel_fuzzer
tests_fuzz_fuel_fuzzer_SOURCES = tests/fuzz/fuel_fuzzer.c tests/fuzz/sandbox.c tests/fuzz/sandbox.h
tests_fuzz_fuel_fuzzer_LDFLAGS = $(fuzzer_ldflags)
tests_fuzz_fuel_fuzzer_LDADD = libcellwarp.la
EXTRA_PROGRAMS += tests/fuzz/plan_fuzzer tests/fuzz/journal_fuzzer
sweep_fuzzer_sources = tests/fuzz/sandbox.c tests/fuzz/sandbox.h cli/arguments.c cli/sweep/plan.c
tests_fuzz_plan_fuzzer_SOURCES = tests/fuzz/plan_fuzzer.c $(sweep_fuzzer_sources)
tests_fuzz_plan_fuzzer_LDFLAGS = $(fuzzer_ldflags)
tests_fuzz_plan_fuzzer_LDADD = libcellwarp.la
tests_fuzz_journal_fuzzer_SOURCES = tests/fuzz/journal_fuzzer.c $(sweep_fuzzer_sources) cli/sweep/journal.c
tests_fuzz_journal_fuzzer_SOURCES += cli/sweep/member_table.c cli/sweep/result.c cli/sweep/survey.c
tests_fuzz_journal_fuzzer_LDFLAGS = $(fuzzer_ldflags)
tests_fuzz_journal_fuzzer_LDADD = libcellwarp.la
EXTRA_DIST += tests/fuzz/words.dict tests/fuzz/seeds

fuzz-build/Makefile:
	mkdir -p fuzz-build
	cd fuzz-build && '$(abs_top_srcdir)/configure' -q CC=clang CFLAGS='$(FUZZ_CFLAGS)' --without-jemalloc

fuzz: fuzz-build/Makefile
	$(MAKE) -C fuzz-build $(BUILT_SOURCES) $(FUZZ_TARGETS:%=tests/fuzz/%_fuzzer)
	for target in $(FUZZ_TARGETS); do \
	    mkdir -p fuzz-build/corpus/$$target && \
	    fuzz-build/tests/fuzz/$${target}_fuzzer -max_total_time=$(FUZZ_SECONDS) -timeout=25 -verbosity=0 \
	        -print_funcs=0 -print_final_stats=1 -artifact_prefix='$(abs_builddir)/fuzz-build/' \
	        -dict='$(abs_top_srcdir)/tests/fuzz/words.dict' \
	        fuzz-build/corpus/$$target '$(abs_top_srcdir)/tests/fuzz/seeds/'$$target || exit 1; \
	done

CLEAN_FOLDERS += fuzz-build

.PHONY: fuzz
