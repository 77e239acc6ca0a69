EXTRA_DIST += tests/kernel/rig.h

unit_tests += \
	tests/kernel/property_test
