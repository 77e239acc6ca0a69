cellwarp_SOURCES += cli/lab/bench/bench.c
cellwarp_SOURCES += cli/lab/bench/bench_case.c cli/lab/bench/bench_case.h
cellwarp_SOURCES += cli/lab/bench/calibration.c cli/lab/bench/calibration.h
cellwarp_SOURCES += cli/lab/bench/findings.c cli/lab/bench/findings.h
cellwarp_SOURCES += cli/lab/bench/report.c cli/lab/bench/report.h
cellwarp_SOURCES += cli/lab/bench/results.c cli/lab/bench/results.h
cellwarp_SOURCES += cli/lab/bench/slowdown.c cli/lab/bench/slowdown.h
cellwarp_SOURCES += cli/lab/bench/suite.c cli/lab/bench/suite.h
