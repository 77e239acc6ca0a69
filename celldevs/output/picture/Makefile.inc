libcellwarp_la_SOURCES += celldevs/output/picture/base64.c celldevs/output/picture/base64.h
libcellwarp_la_SOURCES += celldevs/output/picture/fine_film.c celldevs/output/picture/fine_film.h
libcellwarp_la_SOURCES += celldevs/output/picture/frame_copy.c celldevs/output/picture/frame_copy.h
libcellwarp_la_SOURCES += celldevs/output/picture/frame_folder.c celldevs/output/picture/frame_folder.h
libcellwarp_la_SOURCES += celldevs/output/picture/frame_store.c celldevs/output/picture/frame_store.h
libcellwarp_la_SOURCES += celldevs/output/picture/map_uri.c
libcellwarp_la_SOURCES += celldevs/output/picture/png_output.c celldevs/output/picture/png_output.h
libcellwarp_la_SOURCES += celldevs/output/picture/port_choice.c celldevs/output/picture/port_choice.h
libcellwarp_la_SOURCES += celldevs/output/picture/renderer.c celldevs/output/picture/renderer.h
libcellwarp_la_SOURCES += celldevs/output/picture/same_value.h
libcellwarp_la_SOURCES += celldevs/output/picture/sampler.c celldevs/output/picture/sampler.h
libcellwarp_la_SOURCES += celldevs/output/picture/selection.c celldevs/output/picture/selection.h

include celldevs/output/picture/colour/Makefile.inc
include celldevs/output/picture/image/Makefile.inc
include celldevs/output/picture/page/Makefile.inc
