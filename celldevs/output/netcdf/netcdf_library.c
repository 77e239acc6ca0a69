#include "config.h"

#ifdef NETCDF_LIBRARY

#include "celldevs/output/netcdf/netcdf_library.h"

#include <dlfcn.h>

bool cw_netcdf_load(cw_netcdf_library *library, cw_error *error)
{
    void *handle = dlopen(NETCDF_LIBRARY, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    if (!handle)
        return cw_error_set(error, "NetCDF files need libnetcdf, which cannot be loaded: %s", dlerror());
    const char *missing = NULL;
#define FIND(name)                                                                                                     \
    library->name = dlsym(handle, #name);                                                                              \
    missing = library->name ? missing : #name;
    CW_NETCDF_FUNCTIONS(FIND)
#undef FIND
    /* HDF5 crashes in its exit handler if a file could not be closed, as on a full disk. We leave no other open. */
    int (*forgo_exit_handler)(void) = dlsym(handle, "H5dont_atexit");
    if (forgo_exit_handler)
        forgo_exit_handler();
    dlclose(handle);
    return !missing ||
           cw_error_set(error, "NetCDF files need libnetcdf 4 or later, and %s has no %s", NETCDF_LIBRARY, missing);
}

void cw_netcdf_note(cw_netcdf_library *library, int status)
{
    const bool lacks_room = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    library->status = status && lacks_room ? errno : status;
}

#endif
