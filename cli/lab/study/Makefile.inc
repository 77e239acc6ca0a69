cellwarp_SOURCES += cli/lab/study/curves.c cli/lab/study/curves.h
cellwarp_SOURCES += cli/lab/study/metric.c cli/lab/study/metric.h
cellwarp_SOURCES += cli/lab/study/noise.c cli/lab/study/noise.h
cellwarp_SOURCES += cli/lab/study/page.c cli/lab/study/page.h
cellwarp_SOURCES += cli/lab/study/plan.c cli/lab/study/plan.h
cellwarp_SOURCES += cli/lab/study/plot.c cli/lab/study/plot.h
cellwarp_SOURCES += cli/lab/study/study.c
cellwarp_SOURCES += cli/lab/study/table.c cli/lab/study/table.h
