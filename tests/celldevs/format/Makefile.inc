unit_tests += tests/celldevs/format/line_reader_test tests/celldevs/format/project_test tests/celldevs/format/scan_test

program_tests += tests/celldevs/format/bad_input_test.py
program_tests += tests/celldevs/format/check_test.py
program_tests += tests/celldevs/format/data_files_test.py
program_tests += tests/celldevs/format/event_table_test.py
program_tests += tests/celldevs/format/model_file_test.py
program_tests += tests/celldevs/format/saved_files_test.py
program_tests += tests/celldevs/format/timing_test.py
EXTRA_DIST += tests/celldevs/format/small_models.py tests/celldevs/format/scratch.h
unit_tests += tests/celldevs/format/number_text_test
program_tests += tests/celldevs/format/large_files_test.py
EXTRA_DIST += tests/celldevs/format/fixtures
program_tests += tests/celldevs/format/constants_test.py
