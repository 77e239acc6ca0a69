/* Stands in for netcdf_file.c in a build without libnetcdf: no file can be created, so the rest is never called. */
#include "celldevs/output/netcdf/netcdf_file.h"

#include "config.h"

#ifndef NETCDF_LIBRARY

#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters) */

bool cw_netcdf_available(cw_error *error)
{
    return cw_error_set(error, "this cellwarp was built without libnetcdf, so it cannot write NetCDF; "
                               "install it (libnetcdf-dev on Debian), then configure and build again");
}

cw_netcdf_file *cw_netcdf_file_create(const char *path, const cw_netcdf_layout *layout, cw_error *error)
{
    cw_netcdf_available(error);
    return NULL;
}

bool cw_netcdf_file_put_time(cw_netcdf_file *self, size_t time, int64_t ns, cw_error *error)
{
    return cw_netcdf_available(error);
}

bool cw_netcdf_file_put_cells(cw_netcdf_file *self, size_t time, uint32_t port, const cw_window *window,
                              const double *values, cw_error *error)
{
    return cw_netcdf_available(error);
}

bool cw_netcdf_file_close(cw_netcdf_file *self, cw_error *error)
{
    return true;
}

/* NOLINTEND(misc-unused-parameters) */

#endif
