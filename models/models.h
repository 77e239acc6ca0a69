/* The models written in C that ship with cellwarp. */
#ifndef CELLWARP_MODELS_H
#define CELLWARP_MODELS_H

#include <cellwarp/celldevs.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The atomic models, for `atomics` in cw_load_options. The list is NULL-ended and constant, and lasts for ever. */
CW_API const cw_atomic_binding *const *cw_builtin_atomics(void);
/* The same for `cells`: the wildfire and the two watersheds. */
CW_API const cw_cell_binding *const *cw_builtin_cells(void);

#ifdef __cplusplus
}
#endif

#endif
