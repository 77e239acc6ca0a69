check_LIBRARIES += tests/engine/libengine.a
tests_engine_libengine_a_SOURCES = \
	tests/engine/random_model.c tests/engine/random_model.h \
	tests/engine/random_run.c tests/engine/random_run.h

unit_tests += \
	tests/engine/calendar_test \
	tests/engine/deadline_test \
	tests/engine/devs_test \
	tests/engine/digest_property_test \
	tests/engine/history_test \
	tests/engine/resume_test \
	tests/engine/scheduler_test \
	tests/engine/space_test \
	tests/engine/tiling_test \
	tests/engine/time_test \
	tests/engine/time_warp_test \
	tests/engine/unobserved_test
tests_engine_digest_property_test_LDADD = tests/engine/libengine.a $(LDADD)
tests_engine_unobserved_test_LDADD = tests/engine/libengine.a $(LDADD)

# Run under mpiexec by ranks_test.py.
check_PROGRAMS += tests/engine/mpi_property
tests_engine_mpi_property_LDADD = tests/engine/libengine.a libcellwarp.la

program_tests += \
	tests/engine/checkpoint_test.py \
	tests/engine/fault_test.py \
	tests/engine/options_test.py \
	tests/engine/ranks_test.py
EXTRA_DIST += tests/engine/fixtures
