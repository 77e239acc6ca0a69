cellwarp_SOURCES += cli/pictures/camera.c cli/pictures/camera.h
cellwarp_SOURCES += cli/pictures/film.c cli/pictures/film.h
cellwarp_SOURCES += cli/pictures/film_copy.c cli/pictures/film_copy.h
cellwarp_SOURCES += cli/pictures/frame_folder.c cli/pictures/frame_folder.h
cellwarp_SOURCES += cli/pictures/prints.c cli/pictures/prints.h
cellwarp_SOURCES += cli/pictures/request.c cli/pictures/request.h
cellwarp_SOURCES += cli/pictures/same_value.h cli/pictures/schedule.c cli/pictures/schedule.h
cellwarp_SOURCES += cli/pictures/studio.c cli/pictures/studio.h
cellwarp_SOURCES += cli/pictures/subject.c cli/pictures/subject.h
cellwarp_SOURCES += cli/pictures/picture_recorder.c cli/pictures/view.c

include cli/pictures/colour/Makefile.inc
include cli/pictures/image/Makefile.inc
include cli/pictures/page/Makefile.inc
