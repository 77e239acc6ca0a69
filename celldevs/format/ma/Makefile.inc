libcellwarp_la_SOURCES += celldevs/format/ma/document.c celldevs/format/ma/document.h
libcellwarp_la_SOURCES += celldevs/format/ma/keys.c celldevs/format/ma/keys.h
libcellwarp_la_SOURCES += celldevs/format/ma/macros.c celldevs/format/ma/macros.h
libcellwarp_la_SOURCES += celldevs/format/ma/overrides.c celldevs/format/ma/overrides.h
libcellwarp_la_SOURCES += celldevs/format/ma/parameters.c
libcellwarp_la_SOURCES += celldevs/format/ma/parser.c celldevs/format/ma/parser.h
libcellwarp_la_SOURCES += celldevs/format/ma/preprocessor.c celldevs/format/ma/preprocessor.h
libcellwarp_la_SOURCES += celldevs/format/ma/words.c celldevs/format/ma/words.h
