program_tests += tests/celldevs/raster/raster_test.py
program_tests += tests/celldevs/raster/conventions_test.py
program_tests += tests/celldevs/raster/reload_test.py
EXTRA_DIST += tests/celldevs/raster/fixtures
