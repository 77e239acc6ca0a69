libcellwarp_la_SOURCES += celldevs/raster/landscape.h
