cellwarp_SOURCES += cli/logs/cell_grid.c cli/logs/cell_grid.h
cellwarp_SOURCES += cli/logs/drawlog.c
cellwarp_SOURCES += cli/logs/replay.c cli/logs/replay.h
cellwarp_SOURCES += cli/logs/text_frame.c cli/logs/text_frame.h
