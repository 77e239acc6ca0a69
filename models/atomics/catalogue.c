#include <cellwarp/models.h>

#include "models/atomics/atomics.h"

const cw_atomic_binding *const *cw_builtin_atomics(void)
{
    static const cw_atomic_binding *const atomics[] = {&cw_generator, &cw_queue, &cw_cpu,  &cw_transducer,
                                                       &cw_qss1,      &cw_qss2,  &cw_qss3, NULL};
    return atomics;
}
