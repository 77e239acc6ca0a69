libcellwarp_la_SOURCES += celldevs/output/picture/image/animation.c celldevs/output/picture/image/animation.h
libcellwarp_la_SOURCES += celldevs/output/picture/image/canvas.h
libcellwarp_la_SOURCES += celldevs/output/picture/image/figure.c celldevs/output/picture/image/figure.h
libcellwarp_la_SOURCES += celldevs/output/picture/image/font.c celldevs/output/picture/image/font.h
libcellwarp_la_SOURCES += celldevs/output/picture/image/map_marks.c celldevs/output/picture/image/map_marks.h
libcellwarp_la_SOURCES += celldevs/output/picture/image/png_file.c celldevs/output/picture/image/png_file.h
