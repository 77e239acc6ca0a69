libcellwarp_la_SOURCES += celldevs/space/setup.h
