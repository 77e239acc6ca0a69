/* Quicker ways to the first cw_random_uniform of what cw_random_at gives. */
#ifndef KERNEL_BASE_RANDOM_H
#define KERNEL_BASE_RANDOM_H

#include <cellwarp/kernel.h>

double cw_first_uniform(uint64_t seed, uint64_t who, cw_time when, uint32_t place);
void cw_first_uniforms(uint64_t seed, const uint64_t *who, size_t count, cw_time when, uint32_t place,
                       double *uniforms);

#endif
