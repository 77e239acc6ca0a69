check_LIBRARIES += tests/celldevs/space/librandom.a
tests_celldevs_space_librandom_a_SOURCES = \
	tests/celldevs/space/random_model.c tests/celldevs/space/random_model.h \
	tests/celldevs/space/random_run.c tests/celldevs/space/random_run.h

unit_tests += \
	tests/celldevs/space/digest_property_test \
	tests/celldevs/space/lookahead_test \
	tests/celldevs/space/resume_property_test \
	tests/celldevs/space/resume_test \
	tests/celldevs/space/sites_test \
	tests/celldevs/space/space_test \
	tests/celldevs/space/tiling_test \
	tests/celldevs/space/timers_test \
	tests/celldevs/space/unobserved_test \
	tests/celldevs/space/word_operations_test
tests_celldevs_space_digest_property_test_LDADD = tests/celldevs/space/librandom.a $(LDADD)
tests_celldevs_space_resume_property_test_LDADD = tests/celldevs/space/librandom.a $(LDADD)
tests_celldevs_space_sites_test_LDADD = tests/celldevs/space/librandom.a $(LDADD)
tests_celldevs_space_unobserved_test_LDADD = tests/celldevs/space/librandom.a $(LDADD)

# Run under mpiexec by ranks_test.py.
check_PROGRAMS += tests/celldevs/space/mpi_property
tests_celldevs_space_mpi_property_LDADD = tests/celldevs/space/librandom.a libcellwarp.la

program_tests += tests/celldevs/space/fronts_test.py tests/celldevs/space/ranks_test.py
