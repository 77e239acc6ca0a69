libcellwarp_la_SOURCES += celldevs/raster/landscape.c celldevs/raster/landscape.h
libcellwarp_la_SOURCES += celldevs/raster/ground.c celldevs/raster/ground.h
libcellwarp_la_SOURCES += celldevs/raster/text_grid.c celldevs/raster/text_grid.h
libcellwarp_la_SOURCES += celldevs/raster/source.h celldevs/raster/placement.h celldevs/raster/raster.h celldevs/raster/geotiff.h
libcellwarp_la_SOURCES += celldevs/raster/globe.h celldevs/raster/scale.c celldevs/raster/scale.h
libcellwarp_la_SOURCES += celldevs/raster/grid_mapping.h

if HAVE_GDAL
libcellwarp_la_CPPFLAGS += $(GDAL_INCLUDES)
libcellwarp_la_SOURCES += celldevs/raster/gdal_library.c celldevs/raster/gdal_library.h
libcellwarp_la_SOURCES += celldevs/raster/raster.c celldevs/raster/geotiff.c celldevs/raster/dataset.h
libcellwarp_la_SOURCES += celldevs/raster/globe.c celldevs/raster/band.c celldevs/raster/band.h
libcellwarp_la_SOURCES += celldevs/raster/system.c celldevs/raster/system.h
libcellwarp_la_SOURCES += celldevs/raster/sidecars.c celldevs/raster/sidecars.h
libcellwarp_la_SOURCES += celldevs/raster/grid_mapping.c
else
libcellwarp_la_SOURCES += celldevs/raster/without_gdal.c
endif
