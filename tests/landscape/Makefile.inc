unit_tests += tests/landscape/rothermel_test
program_tests += tests/landscape/examples_test.py tests/landscape/raster_test.py tests/landscape/tutorial_test.py
program_tests += tests/landscape/watershed_test.py tests/landscape/wildfire_test.py
EXTRA_DIST += tests/landscape/maps.py
