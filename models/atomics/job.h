/* Jobs, which are known by a whole number. */
#ifndef MODELS_ATOMICS_JOB_H
#define MODELS_ATOMICS_JOB_H

#include <cellwarp/devs.h>

#include <math.h>

/* Fails the model if the value names no job. */
static inline bool cw_job_of(cw_simulator *simulator, cw_value value, double *job)
{
    if (value.kind != CW_NUMBER || !isfinite(value.numbers[0])) {
        cw_simulator_fail(simulator, "a job must be a finite number, not a tuple or '?'");
        return false;
    }
    *job = trunc(value.numbers[0]) + 0; /* the sum turns -0 into 0 */
    return true;
}

#endif
