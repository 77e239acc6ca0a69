pkginclude_HEADERS += models/models.h
libcellwarp_la_SOURCES += models/catalogue.c

include models/atomics/Makefile.inc
