cellwarp_SOURCES += \
	cli/run/final_state_recorder.c \
	cli/run/geotiff_recorder.c \
	cli/run/logs.c cli/run/logs.h \
	cli/run/netcdf_recorder.c \
	cli/run/output_recorder.c \
	cli/run/picture_recorder.c \
	cli/run/placement.c cli/run/placement.h \
	cli/run/recorder.c cli/run/recorder.h \
	cli/run/run.c \
	cli/run/series_recorder.c
