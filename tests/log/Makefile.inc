unit_tests += tests/log/number_text_test tests/log/log_writer_test tests/log/log_reader_test
unit_tests += tests/log/palette_test tests/log/polynomial_test
program_tests += tests/log/log_test.py tests/log/atomics_test.py tests/log/final_test.py tests/log/drawlog_test.py
program_tests += tests/log/pictures_test.py tests/log/view_test.py
EXTRA_DIST += tests/log/png_reader.py tests/log/small_models.py tests/log/scratch_file.h tests/support/browser.py
