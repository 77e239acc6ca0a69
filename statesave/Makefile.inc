pkginclude_HEADERS += statesave/statesave.h
libcellwarp_la_SOURCES += statesave/buffer.c
