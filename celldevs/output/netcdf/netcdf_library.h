/* libnetcdf, loaded when a run asks for it, and calls that remember their first failure. */
#ifndef CELLDEVS_OUTPUT_NETCDF_NETCDF_LIBRARY_H
#define CELLDEVS_OUTPUT_NETCDF_NETCDF_LIBRARY_H

#include <cellwarp/kernel.h>

#include <errno.h>
#include <netcdf.h>

// clang-format off
#define CW_NETCDF_FUNCTIONS(X) \
    X(nc_close) X(nc_create) X(nc_def_dim) X(nc_def_var) X(nc_def_var_chunking) X(nc_def_var_deflate) X(nc_inq_varid) \
    X(nc_put_att_double) X(nc_put_att_text) X(nc_put_vara_double) X(nc_set_var_chunk_cache) X(nc_strerror)
// clang-format on

typedef struct {
#define CW_NETCDF_MEMBER(name) __typeof__(name) *(name);
    CW_NETCDF_FUNCTIONS(CW_NETCDF_MEMBER)
#undef CW_NETCDF_MEMBER
    int id, status; /* of the open file, and of the first call that failed */
} cw_netcdf_library;

/* The library stays loaded until the process ends. */
bool cw_netcdf_load(cw_netcdf_library *library, cw_error *error);
/* Keeps the status of a call, before which errno was 0. libnetcdf's own would not say that the disk is full. */
void cw_netcdf_note(cw_netcdf_library *library, int status);

/* Calls a function on the open file, unless an earlier call has failed. */
#define CW_NC(library, function, ...)                                                                                  \
    ((library)->status ? (void)0                                                                                       \
                       : (errno = 0, cw_netcdf_note(library, (library)->function((library)->id, __VA_ARGS__))))

#endif
