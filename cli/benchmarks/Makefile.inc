cellwarp_SOURCES += cli/benchmarks/devstone.c cli/benchmarks/phold.c
