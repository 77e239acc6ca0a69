/* What the operating system says about memory. */
#ifndef KERNEL_MEMORY_H
#define KERNEL_MEMORY_H

#include <stdint.h>

uint64_t cw_resident_bytes(void);
uint64_t cw_peak_resident_bytes(void);
/* The least of the machine's memory and the limits of this process's control groups. */
uint64_t cw_host_memory_bytes(void);

#endif
