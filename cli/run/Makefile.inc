cellwarp_SOURCES += cli/run/recorder.h
