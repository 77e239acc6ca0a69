/* What is asked of a raster: its file and band, and a window of its cells. */
#ifndef CELLDEVS_RASTER_SOURCE_H
#define CELLDEVS_RASTER_SOURCE_H

#include "celldevs/format/diagnostic.h"

typedef struct cw_raster cw_raster;

/* What this points to outlives the raster. */
typedef struct {
    const char *path;
    const char *band; /* a number or a name, or NULL if none was chosen */
    cw_location where;
    const cw_warnings *warnings;
    bool legacy_rules; /* read it as release 0.1 did */
    bool keeps_cells;  /* they will be read many times */
    cw_raster *lent;   /* the same file and band, already open; or NULL */
} cw_raster_source;

typedef struct {
    int64_t row, column, rows, columns;
} cw_raster_window;

#endif
