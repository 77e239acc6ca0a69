unit_tests += tests/lab/slowdown_test
tests_lab_slowdown_test_SOURCES = tests/lab/slowdown_test.c cli/lab/bench/slowdown.c cli/lab/measure/sample.c
