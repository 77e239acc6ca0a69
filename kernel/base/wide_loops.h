/* Loops over many values are also built for newer processors, and the loader picks. */
#ifndef KERNEL_BASE_WIDE_LOOPS_H
#define KERNEL_BASE_WIDE_LOOPS_H

#include <stdint.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define CW_WIDE_LOOPS __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define CW_WIDE_LOOPS
#endif

#endif
