/* The models written in C that ship with cellwarp. */
#ifndef CELLWARP_MODELS_H
#define CELLWARP_MODELS_H

#include <cellwarp/celldevs.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NULL-ended lists for cw_load_options. */
CW_API const cw_atomic_binding *const *cw_builtin_atomics(void);
CW_API const cw_cell_binding *const *cw_builtin_cells(void);

#ifdef __cplusplus
}
#endif

#endif
