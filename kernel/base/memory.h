/* Memory as the operating system sees it. */
#ifndef KERNEL_BASE_MEMORY_H
#define KERNEL_BASE_MEMORY_H

#include <cellwarp/kernel.h>

uint64_t cw_peak_resident_bytes(void);
/* Takes now the page faults that the next so many bytes from malloc would cause. */
void cw_touch_heap(size_t bytes);

#endif
