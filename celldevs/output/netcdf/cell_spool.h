/* Pieces of cells, compressed in a temporary file until the run has ended. Checkpoints keep a copy of it. */
#ifndef CELLDEVS_OUTPUT_NETCDF_CELL_SPOOL_H
#define CELLDEVS_OUTPUT_NETCDF_CELL_SPOOL_H

#include <cellwarp/output.h>

typedef struct {
    uint64_t size, crc;
} cw_spool_mark;

/* All zero is closed. */
typedef struct {
    FILE *file;
    cw_spool_mark mark;
    uint64_t copied; /* bytes that the checkpoints' folder has */
    cw_buffer narrow, packed;
} cw_cell_spool;

bool cw_cell_spool_open(cw_cell_spool *self, cw_error *error);
void cw_cell_spool_release(cw_cell_spool *self);
bool cw_cell_spool_append(cw_cell_spool *self, const double *values, size_t count, cw_error *error);
/* Reads the piece at `offset`, and moves that on to the next. */
bool cw_cell_spool_read(cw_cell_spool *self, uint64_t *offset, double *values, size_t count, cw_error *error);
/* Brings the copy in the folder up to date. */
bool cw_cell_spool_save(cw_cell_spool *self, const char *folder, cw_error *error);
/* Fills an empty spool from the copy, as it was at the mark. After a failure it is empty again. */
bool cw_cell_spool_restore(cw_cell_spool *self, const char *folder, cw_spool_mark mark, cw_error *error);

#endif
