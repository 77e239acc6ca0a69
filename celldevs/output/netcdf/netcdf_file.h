/* A NetCDF-4 file of one space's ports over time, under the CF conventions. without_netcdf.c stands in where libnetcdf
 * is missing. */
#ifndef CELLDEVS_OUTPUT_NETCDF_NETCDF_FILE_H
#define CELLDEVS_OUTPUT_NETCDF_NETCDF_FILE_H

#include "celldevs/output/cell_grid.h"

typedef struct {
    const cw_cell_grid *grid;
    const cw_landscape *landscape; /* may be NULL */
    int64_t piece[2];              /* the cells written at once, along the first two dimensions */
    size_t times;
    const char *name; /* of the file, for messages */
} cw_netcdf_layout;

typedef struct cw_netcdf_file cw_netcdf_file;

bool cw_netcdf_available(cw_error *error);
/* The layout must outlive the file. */
cw_netcdf_file *cw_netcdf_file_create(const char *path, const cw_netcdf_layout *layout, cw_error *error);
bool cw_netcdf_file_put_time(cw_netcdf_file *self, size_t time, int64_t ns, cw_error *error);
/* The window is one cell deep after its first two dimensions. */
bool cw_netcdf_file_put_cells(cw_netcdf_file *self, size_t time, uint32_t port, const cw_window *window,
                              const double *values, cw_error *error);
/* Leaves `error` alone unless the last writes fail. NULL is allowed. */
bool cw_netcdf_file_close(cw_netcdf_file *self, cw_error *error);

#endif
