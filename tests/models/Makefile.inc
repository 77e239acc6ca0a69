unit_tests += tests/models/polynomial_test tests/models/rothermel_test
program_tests += tests/models/atomics_test.py tests/models/examples_test.py
program_tests += tests/models/watershed_test.py tests/models/wildfire_test.py
program_tests += tests/models/outlet_test.py tests/models/watershed3d_test.py
program_tests += tests/models/wildfire_inputs_test.py tests/models/wildfire_spread_test.py
EXTRA_DIST += tests/models/fixtures tests/support/fires.py
