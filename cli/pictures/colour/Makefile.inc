cellwarp_SOURCES += cli/pictures/colour/census.c cli/pictures/colour/census.h
cellwarp_SOURCES += cli/pictures/colour/legend.c cli/pictures/colour/legend.h
cellwarp_SOURCES += cli/pictures/colour/ramp.c cli/pictures/colour/ramp.h
cellwarp_SOURCES += cli/pictures/colour/relief.c cli/pictures/colour/relief.h
cellwarp_SOURCES += cli/pictures/colour/scale.c cli/pictures/colour/scale.h
