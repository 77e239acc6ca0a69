EXTRA_DIST += tests/kernel/rig.h

unit_tests += \
	tests/kernel/annihilated_test \
	tests/kernel/balancer_test \
	tests/kernel/broadcast_test \
	tests/kernel/calendar_test \
	tests/kernel/causes_test \
	tests/kernel/extent_test \
	tests/kernel/failure_test \
	tests/kernel/fallback_test \
	tests/kernel/folders_test \
	tests/kernel/idle_test \
	tests/kernel/nonspeculative_test \
	tests/kernel/property_test \
	tests/kernel/scheduler_test \
	tests/kernel/stopping_test \
	tests/kernel/time_test \
	tests/kernel/time_warp_test

# Run under mpiexec by worlds_test.py.
check_PROGRAMS += tests/kernel/worlds
tests_kernel_worlds_LDADD = libcellwarp.la
program_tests += tests/kernel/worlds_test.py
