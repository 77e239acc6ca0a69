libcellwarp_la_SOURCES += celldevs/format/diagnostic.c celldevs/format/diagnostic.h

include celldevs/format/text/Makefile.inc
