unit_tests += tests/lab/slowdown_test
tests_lab_slowdown_test_SOURCES = tests/lab/slowdown_test.c cli/lab/bench/slowdown.c cli/lab/measure/sample.c

program_tests += tests/lab/bench_test.py tests/lab/study_test.py tests/lab/perf_test.py
EXTRA_DIST += tests/lab/stand_in.py tests/lab/version-1.suite tests/lab/version-1.json
