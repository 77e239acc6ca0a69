ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_GNU_SOURCE -I$(top_srcdir) -I$(top_builddir)/include \
	$(MPI_CFLAGS) $(ZLIB_CFLAGS) $(PNG_CFLAGS) $(JANSSON_CFLAGS) $(CHECK_CFLAGS)
# A fused multiply-add would make results depend on the processor. Loops are worth vectorising; straight code is not,
# since reading two fresh stores as one vector stalls.
AM_CFLAGS = -std=gnu11 -ffp-contract=off -fvisibility=hidden -fno-semantic-interposition -ftree-vectorize -fno-tree-slp-vectorize \
	-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes

lib_LTLIBRARIES = libcellwarp.la
libcellwarp_la_SOURCES =
# With -shared, libtool compiles each file once and uses the object for both libraries.
libcellwarp_la_CPPFLAGS = $(AM_CPPFLAGS) -shared
libcellwarp_la_LIBADD = $(MPI_LIBS) $(ZLIB_LIBS) $(PNG_LIBS) $(JANSSON_LIBS)
libcellwarp_la_LDFLAGS = -version-info 1:0:0

# For scripts that call mpiexec.
WITH_OWN_MPIEXEC = PATH='$(abs_top_builddir)/launcher':"$$PATH"

pkgconfig_DATA = cellwarp.pc
pkginclude_HEADERS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = quickstart .clang-format .clang-tidy .flake8
EXTRA_DIST += .ci/open_mpi .ci/check_includes.py .ci/lint_python.py .ci/unlinted-python.txt

include statesave/Makefile.inc
include kernel/Makefile.inc
include devs/Makefile.inc
include celldevs/Makefile.inc
include models/Makefile.inc
include cdpp/Makefile.inc
include cli/Makefile.inc
include tests/Makefile.inc
include perf/Makefile.inc
include doc/Makefile.inc
