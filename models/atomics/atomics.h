/* CD++'s built-in atomic models. */
#ifndef MODELS_ATOMICS_ATOMICS_H
#define MODELS_ATOMICS_ATOMICS_H

#include <cellwarp/celldevs.h>

extern const cw_atomic_binding cw_generator, cw_queue, cw_cpu, cw_transducer, cw_qss1, cw_qss2, cw_qss3;

#endif
