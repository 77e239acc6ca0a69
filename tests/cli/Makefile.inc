program_tests += tests/cli/checkpoint_test.py tests/cli/drawlog_test.py tests/cli/fault_test.py tests/cli/options_test.py
program_tests += tests/cli/batch_test.py tests/cli/slips_test.py tests/cli/sweep_test.py
EXTRA_DIST += tests/cli/fixtures

include tests/cli/lab/Makefile.inc
