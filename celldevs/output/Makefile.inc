libcellwarp_la_SOURCES += celldevs/output/cell_grid.c celldevs/output/cell_grid.h
libcellwarp_la_SOURCES += celldevs/output/csv_text.c celldevs/output/csv_text.h
libcellwarp_la_SOURCES += celldevs/output/gather.c celldevs/output/gather.h
libcellwarp_la_SOURCES += celldevs/output/map.c
libcellwarp_la_SOURCES += celldevs/output/outline.c
libcellwarp_la_SOURCES += celldevs/output/output_file.c
libcellwarp_la_SOURCES += celldevs/output/paths.c celldevs/output/paths.h
libcellwarp_la_SOURCES += celldevs/output/schedule.c celldevs/output/schedule.h
libcellwarp_la_SOURCES += celldevs/output/tokens.c
libcellwarp_la_SOURCES += celldevs/output/val.c
libcellwarp_la_SOURCES += celldevs/output/warning.c celldevs/output/warning.h

include celldevs/output/log/Makefile.inc
include celldevs/output/netcdf/Makefile.inc
include celldevs/output/picture/Makefile.inc
include celldevs/output/replay/Makefile.inc
include celldevs/output/series/Makefile.inc
