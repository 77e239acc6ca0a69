libcellwarp_la_SOURCES += models/atomics/catalogue.c
