libcellwarp_la_SOURCES += celldevs/format/data/cell_files.c celldevs/format/data/cell_files.h
libcellwarp_la_SOURCES += celldevs/format/data/events.c celldevs/format/data/events.h
libcellwarp_la_SOURCES += celldevs/format/data/intake.c celldevs/format/data/intake.h
libcellwarp_la_SOURCES += celldevs/format/data/partition.c celldevs/format/data/partition.h
