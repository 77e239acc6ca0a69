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
    dlclose(handle);
    return !missing ||
           cw_error_set(error, "NetCDF files need libnetcdf 4 or later, and %s has no %s", NETCDF_LIBRARY, missing);
}

#endif
