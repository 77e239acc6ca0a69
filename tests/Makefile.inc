# Unit tests link statically, to reach functions that the shared library hides.
check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES = tests/support/main.c tests/support/suite.h
LDADD = tests/libsupport.a libcellwarp.la $(CHECK_LIBS)
AM_LDFLAGS = -static

TEST_EXTENSIONS = .py
PY_LOG_COMPILER = python3
AM_TESTS_ENVIRONMENT = export CELLWARP='$(abs_top_builddir)/cellwarp' CELLWARP_SOURCE='$(abs_top_srcdir)' \
	CELLWARP_CACHE='$(abs_top_builddir)/tests/cache' PYTHONPATH='$(abs_top_srcdir)/tests/support' \
	PYTHONDONTWRITEBYTECODE=1 CC='$(CC)' CK_DEFAULT_TIMEOUT=300;
TESTS = $(unit_tests) $(program_tests)
check_PROGRAMS = $(unit_tests)
EXTRA_DIST += $(program_tests) tests/support/program.py

clean-local:
	rm -rf tests/cache

unit_tests =

program_tests =

include tests/engine/Makefile.inc
include tests/rules/Makefile.inc
include tests/format/Makefile.inc
include tests/log/Makefile.inc
include tests/lab/Makefile.inc
include tests/landscape/Makefile.inc
