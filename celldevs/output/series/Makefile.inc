libcellwarp_la_SOURCES += celldevs/output/series/exact_sum.c celldevs/output/series/exact_sum.h
libcellwarp_la_SOURCES += celldevs/output/series/queries.c
libcellwarp_la_SOURCES += celldevs/output/series/samples.c celldevs/output/series/samples.h
libcellwarp_la_SOURCES += celldevs/output/series/series.c
libcellwarp_la_SOURCES += celldevs/output/series/series_table.c celldevs/output/series/series_table.h
libcellwarp_la_SOURCES += celldevs/output/series/summary.c
libcellwarp_la_SOURCES += celldevs/output/series/timeline.c celldevs/output/series/timeline.h
