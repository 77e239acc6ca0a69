cellwarp_SOURCES += cli/compile/cdpp_headers.c cli/compile/cdpp_headers.h
cellwarp_SOURCES += cli/compile/compile.c
cellwarp_SOURCES += cli/compile/compiler.c cli/compile/compiler.h
cellwarp_SOURCES += cli/compile/includes.c cli/compile/includes.h
cellwarp_SOURCES += cli/compile/source_text.c cli/compile/source_text.h
cellwarp_SOURCES += cli/compile/sources.c cli/compile/sources.h
cellwarp_SOURCES += cli/compile/texts.c cli/compile/texts.h
cellwarp_SOURCES += cli/compile/workspace.c cli/compile/workspace.h

cli/compile/workspace.$(OBJEXT): $(adapter_files) statesave/statesave.h kernel/kernel.h devs/devs.h celldevs/celldevs.h
