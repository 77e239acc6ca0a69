libcellwarp_la_SOURCES += celldevs/output/netcdf/cell_spool.c celldevs/output/netcdf/cell_spool.h
libcellwarp_la_SOURCES += celldevs/output/netcdf/netcdf.c
libcellwarp_la_CPPFLAGS += $(NETCDF_INCLUDES)
libcellwarp_la_SOURCES += celldevs/output/netcdf/netcdf_file.c celldevs/output/netcdf/netcdf_file.h
libcellwarp_la_SOURCES += celldevs/output/netcdf/netcdf_library.c celldevs/output/netcdf/netcdf_library.h
libcellwarp_la_SOURCES += celldevs/output/netcdf/without_netcdf.c
