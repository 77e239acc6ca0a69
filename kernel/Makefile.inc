pkginclude_HEADERS += kernel/kernel.h
libcellwarp_la_SOURCES += kernel/error.c
libcellwarp_la_SOURCES += kernel/time.c
libcellwarp_la_SOURCES += kernel/transport/mpi_world.c kernel/transport/mpi_world.h
libcellwarp_la_SOURCES += kernel/random.c
