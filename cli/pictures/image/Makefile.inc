cellwarp_SOURCES += cli/pictures/image/canvas.h
cellwarp_SOURCES += cli/pictures/image/animation.c cli/pictures/image/animation.h
cellwarp_SOURCES += cli/pictures/image/figure.c cli/pictures/image/figure.h
cellwarp_SOURCES += cli/pictures/image/lettering.c cli/pictures/image/lettering.h
cellwarp_SOURCES += cli/pictures/image/png_file.c cli/pictures/image/png_file.h
