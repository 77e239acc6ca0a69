bin_PROGRAMS = cellwarp
# The program holds the whole library and exports it, so that plug-ins find every public function in it.
cellwarp_LDADD = $(libcellwarp_la_OBJECTS) $(JEMALLOC_LIBS) $(libcellwarp_la_LIBADD)
cellwarp_DEPENDENCIES = $(libcellwarp_la_OBJECTS)
cellwarp_LDFLAGS = -export-dynamic -pthread

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = cli/completion/cellwarp

cellwarp_SOURCES = cli/main.c cli/command.h
cellwarp_SOURCES += cli/arguments.c cli/arguments.h
cellwarp_SOURCES += cli/file_claims.c cli/file_claims.h
cellwarp_SOURCES += cli/output_names.c cli/output_names.h
cellwarp_SOURCES += cli/plugins.c cli/plugins.h
cellwarp_SOURCES += cli/result_path.c cli/result_path.h
cellwarp_SOURCES += cli/warning.h

include cli/engine/Makefile.inc
include cli/benchmarks/Makefile.inc
include cli/model/Makefile.inc
include cli/compile/Makefile.inc
include cli/run/Makefile.inc
include cli/sweep/Makefile.inc
include cli/logs/Makefile.inc
include cli/pictures/Makefile.inc
include cli/examples/Makefile.inc
include cli/lab/Makefile.inc
