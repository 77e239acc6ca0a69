unit_tests += tests/cli/lab/slowdown_test
tests_cli_lab_slowdown_test_SOURCES = tests/cli/lab/slowdown_test.c cli/lab/bench/slowdown.c cli/lab/measure/sample.c

program_tests += tests/cli/lab/bench_test.py tests/cli/lab/study_test.py tests/cli/lab/policies_test.py tests/cli/lab/reports_test.py
EXTRA_DIST += tests/cli/lab/version-1.suite tests/cli/lab/version-1.json
