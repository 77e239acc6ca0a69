#include <cellwarp/models.h>

const cw_atomic_binding *const *cw_builtin_atomics(void)
{
    static const cw_atomic_binding *const atomics[] = {NULL};
    return atomics;
}
