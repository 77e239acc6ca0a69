#ifndef KERNEL_BASE_HASH_SUM_H
#define KERNEL_BASE_HASH_SUM_H

#include <stdint.h>

/* The sum of cw_hash_pair(first + i * step, second) for each i under `count`. */
uint64_t cw_sum_of_hashes(uint64_t first, uint64_t step, uint64_t count, uint64_t second);

#endif
