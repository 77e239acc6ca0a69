cellwarp_SOURCES += cli/markup.c cli/markup.h
include cli/lab/measure/Makefile.inc
include cli/lab/bench/Makefile.inc
include cli/lab/study/Makefile.inc
