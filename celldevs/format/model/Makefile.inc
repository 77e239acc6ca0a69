libcellwarp_la_SOURCES += celldevs/format/model/components.c celldevs/format/model/components.h
libcellwarp_la_SOURCES += celldevs/format/model/geometry.c celldevs/format/model/geometry.h
libcellwarp_la_SOURCES += celldevs/format/model/initial_rows.c celldevs/format/model/initial_rows.h
libcellwarp_la_SOURCES += celldevs/format/model/initial_state.c celldevs/format/model/initial_state.h
libcellwarp_la_SOURCES += celldevs/format/model/links.c celldevs/format/model/links.h
libcellwarp_la_SOURCES += celldevs/format/model/rule_sets.c celldevs/format/model/rule_sets.h
libcellwarp_la_SOURCES += celldevs/format/model/space.c celldevs/format/model/space.h
