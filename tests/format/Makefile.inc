unit_tests += tests/format/line_reader_test tests/format/project_test tests/format/scan_test

program_tests += tests/format/bad_input_test.py
program_tests += tests/format/check_test.py
program_tests += tests/format/data_files_test.py
program_tests += tests/format/model_file_test.py
program_tests += tests/format/saved_files_test.py
program_tests += tests/format/timing_test.py
EXTRA_DIST += tests/format/small_models.py tests/format/scratch.h

include tests/fuzz/Makefile.inc
