libcellwarp_la_SOURCES += celldevs/format/diagnostic.c celldevs/format/diagnostic.h
