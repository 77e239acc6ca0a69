/* What a rank does as GVT moves. */
#ifndef KERNEL_CHORES_H
#define KERNEL_CHORES_H

#include "kernel/lp/lp.h"

/* Whether this process has gathered enough to be worth releasing. */
bool cw_records_are_ripe(const cw_kernel *kernel);
#define CW_AFTER_FIRST_COLLECT ((cw_time){0, 2})

/* Collective: releases the records that every LP of this process has passed. */
bool cw_release_records(cw_kernel *kernel, cw_error *error);
/* The same, but a failure abandons the run. Several ranks call it after a round in which one had `records_ripe`. */
void cw_release_in_run(cw_kernel *kernel);
/* Abandons the run if the rank has outgrown its limit. */
void cw_check_memory(cw_kernel *kernel, const cw_progress *progress);
/* Those two when they are due, and the user's `attend`, whose requests it returns. */
uint32_t cw_kernel_attend(cw_kernel *kernel, const cw_progress *progress);

#endif
