# Unit tests link statically, to reach functions that the shared library hides.
check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES = tests/support/folder.h tests/support/main.c tests/support/suite.h
LDADD = tests/libsupport.a libcellwarp.la $(CHECK_LIBS)
AM_LDFLAGS = -static

TEST_EXTENSIONS = .py
PY_LOG_COMPILER = python3
AM_TESTS_ENVIRONMENT = export CELLWARP='$(abs_top_builddir)/cellwarp' CELLWARP_SOURCE='$(abs_top_srcdir)' \
	CELLWARP_CACHE='$(abs_top_builddir)/tests/cache' PYTHONPATH='$(abs_top_srcdir)/tests/support' \
	$(WITH_OWN_MPIEXEC) PYTHONDONTWRITEBYTECODE=1 CC='$(CC)' CK_DEFAULT_TIMEOUT=300;
TESTS = $(unit_tests) $(program_tests)
check_PROGRAMS = $(unit_tests)
EXTRA_DIST += $(program_tests) tests/support/browser.py tests/support/jobs.py tests/support/maps.py \
	tests/support/program.py tests/support/small_spaces.py tests/support/stand_in.py

CLEAN_FOLDERS = tests/cache sanitized
clean-local:
	rm -rf $(CLEAN_FOLDERS)

unit_tests =

program_tests =

include tests/statesave/Makefile.inc
include tests/kernel/Makefile.inc
include tests/devs/Makefile.inc
include tests/celldevs/Makefile.inc
include tests/models/Makefile.inc
include tests/cdpp/Makefile.inc
include tests/cli/Makefile.inc
include tests/perf/Makefile.inc
include tests/doc/Makefile.inc
include tests/ci/Makefile.inc
include tests/install/Makefile.inc
include tests/fuzz/Makefile.inc

# A second build, under ASan and UBSan, in which a warning in the product is an error.
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
# hwloc's plug-ins leak inside MPI.
SANITIZED_MAKE = ASAN_OPTIONS=allocator_may_return_null=1 HWLOC_COMPONENTS=-pci HWLOC_PLUGINS_PATH=/nonexistent $(MAKE) -C sanitized --no-print-directory

sanitized/Makefile:
	mkdir -p sanitized
	cd sanitized && $(abs_top_srcdir)/configure --quiet --without-jemalloc CC='$(CC) $(SANITIZERS)' CFLAGS='-O1 -g1'

check-sanitized: sanitized/Makefile
	+$(SANITIZED_MAKE) CFLAGS='-O1 -g1 -Werror'
	+$(SANITIZED_MAKE) check VERBOSE=1

# The long forms of the property tests and of the test for flat memory.
SEEDS = 20000
check-seeds: sanitized/Makefile
	+$(SANITIZED_MAKE)
	+$(SANITIZED_MAKE) tests/celldevs/space/digest_property_test tests/kernel/property_test tests/celldevs/space/sites_test
	PROPERTY_SEEDS=$(SEEDS) CK_FORK=no sanitized/tests/celldevs/space/digest_property_test
	PROPERTY_SEEDS=$$(($(SEEDS) / 10)) CK_FORK=no sanitized/tests/kernel/property_test
	PROPERTY_SEEDS=$$(($(SEEDS) / 10)) CK_FORK=no sanitized/tests/celldevs/space/sites_test

check-soak: cellwarp$(EXEEXT)
	python3 $(srcdir)/perf/soak.py ./cellwarp

JOBS = 1
tidy: $(BUILT_SOURCES)
	cd $(srcdir) && git ls-files '*.c' | xargs -P $(JOBS) -n 8 sh -c 'clang-tidy --quiet "$$@" -- -std=gnu11 -D_GNU_SOURCE \
		-I. -I$(abs_builddir) -I$(abs_builddir)/include $(MPI_CFLAGS) $(PNG_CFLAGS) $(GDAL_INCLUDES) $(NETCDF_INCLUDES) -fno-caret-diagnostics' tidy

.PHONY: check-sanitized check-seeds check-soak tidy
EXTRA_DIST += perf/soak.py
