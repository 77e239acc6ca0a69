cellwarp_SOURCES += cli/model/model_source.h
