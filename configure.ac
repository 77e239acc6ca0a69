AC_INIT([cellwarp], [0.1.0])
AC_CONFIG_SRCDIR([kernel/kernel.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

m4_include([autoconf/mpi_launcher.m4])

AC_PROG_CC
AC_SUBST([ARFLAGS], [cr])
AM_PROG_AR
LT_INIT
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

AC_SEARCH_LIBS([sqrt], [m])
AC_SEARCH_LIBS([dlopen], [dl])
AC_CHECK_FUNC([memfd_create], [], [AC_MSG_ERROR([the C library is too old: glibc 2.27 or later is needed])])

dnl A site's own MPI is named with CC=mpicc, or with MPI_CFLAGS and MPI_LIBS.
AC_CHECK_FUNC([MPI_Ibarrier], [], [PKG_CHECK_MODULES([MPI], [mpich])])
CW_MPI_LAUNCHER
PKG_CHECK_MODULES([ZLIB], [zlib >= 1.2.9])
PKG_CHECK_MODULES([PNG], [libpng >= 1.6])
PKG_CHECK_MODULES([JANSSON], [jansson >= 2.11])
PKG_CHECK_MODULES([CHECK], [check >= 0.11], [], [AC_MSG_WARN([Check is missing: "make check" will not build])])
AC_CHECK_HEADER([Random123/philox.h], [], [AC_MSG_ERROR([the Random123 headers are missing])])

AC_ARG_WITH([jemalloc], [AS_HELP_STRING([--without-jemalloc], [use the C library's allocator in the program])])
AS_IF([test "x$with_jemalloc" != xno], [PKG_CHECK_MODULES([JEMALLOC], [jemalloc >= 5.1])])

dnl GDAL and libnetcdf are not linked but loaded at run time, under the name that the linker would have recorded.
dnl The arguments are the prefix of variables, the package, its least version, and what is refused without it.
AC_DEFUN([CW_LOADED_LIBRARY], [
AC_ARG_WITH([$2], [AS_HELP_STRING([--without-$2], [build with no support for $4])])
have_$2=no
AS_IF([test "x$with_$2" != xno], [PKG_CHECK_MODULES([$1], [$2 >= $3], [have_$2=yes], [have_$2=no])])
AS_IF([test $have_$2 = yes],
      [cw_folder=`$PKG_CONFIG --variable=libdir $2`/
       cw_link=${cw_folder}lib$2.so
       AS_IF([test ! -f "$cw_link"], [cw_folder= cw_link=`$CC -print-file-name=lib$2.so`])
       cw_soname=`$OBJDUMP -p "$cw_link" | sed -n 's/^ *SONAME *//p'`
       AC_DEFINE_UNQUOTED([$1_LIBRARY], ["$cw_folder${cw_soname:-lib$2.so}"], [What to load for $4.])
       AC_SUBST([$1_INCLUDES], [`echo " $$1_CFLAGS" | sed 's/ -I/ -isystem /g'`])],
      [test "x$with_$2" = xyes], [AC_MSG_ERROR([$1 $3 or later is missing (lib$2-dev on Debian)])],
      [test "x$with_$2" != xno], [AC_MSG_WARN([$1 is missing (lib$2-dev on Debian): $4 will be refused])])])

CW_LOADED_LIBRARY([GDAL], [gdal], [3.1], [rasters])
AM_CONDITIONAL([HAVE_GDAL], [test $have_gdal = yes])
CW_LOADED_LIBRARY([NETCDF], [netcdf], [4.4], [NetCDF files])

dnl The tree includes its public headers by their installed names.
AC_CONFIG_LINKS([include/cellwarp/statesave.h:statesave/statesave.h
                 include/cellwarp/kernel.h:kernel/kernel.h
                 include/cellwarp/mpi.h:kernel/mpi.h
                 include/cellwarp/devs.h:devs/devs.h
                 include/cellwarp/celldevs.h:celldevs/celldevs.h
                 include/cellwarp/output.h:celldevs/output.h
                 include/cellwarp/models.h:models/models.h])
AC_CONFIG_FILES([Makefile cellwarp.pc])
AC_OUTPUT
