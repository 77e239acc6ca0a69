unit_tests += tests/celldevs/output/log_reader_test tests/celldevs/output/log_writer_test
unit_tests += tests/celldevs/output/palette_test
program_tests += tests/celldevs/output/final_test.py tests/celldevs/output/log_test.py
program_tests += tests/celldevs/output/parallel_log_test.py
program_tests += tests/celldevs/output/pictures_test.py tests/celldevs/output/view_test.py
EXTRA_DIST += tests/celldevs/output/fixtures tests/support/png_reader.py tests/celldevs/output/scratch_file.h

# Run by library_test.py.
check_PROGRAMS += tests/celldevs/output/library_user
tests_celldevs_output_library_user_LDADD = libcellwarp.la
program_tests += tests/celldevs/output/library_test.py

unit_tests += tests/celldevs/output/exact_sum_test
program_tests += tests/celldevs/output/netcdf_test.py tests/celldevs/output/series_test.py

# Run by series_test.py.
check_PROGRAMS += tests/celldevs/output/query_user
tests_celldevs_output_query_user_LDADD = libcellwarp.la
