/* What the LPs of one process share. */
#ifndef KERNEL_KERNEL_STATE_H
#define KERNEL_KERNEL_STATE_H

#include "kernel/journal.h"
#include "kernel/lp.h"
#include "kernel/transport/transport.h"

typedef struct {
    cw_object *object;  /* NULL on another rank */
    uint32_t lp, index; /* the second within the LP */
} cw_address;

struct cw_kernel {
    cw_world *world;
    cw_kernel_options options; /* with the defaults filled in */
    uint32_t lp_count;
    uint32_t first_lp, hosted;
    cw_lp *lps;
    cw_buffer directory; /* of cw_address, by object id */
    cw_transport *transport;
    cw_journal journal;
    int64_t lookahead;
    bool prepared, started, resumed, broken;
    cw_time safe; /* the newest that any hosted LP has learnt */
    double memory_checked_at, run_began;
    double seconds_run, seconds_bootstrap; /* the first includes the second */
    cw_buffer own_folders;                 /* of cw_own_folder */
    bool abandoned;
    cw_error why_abandoned;
};

static inline uint32_t cw_kernel_object_count(const cw_kernel *kernel)
{
    return (uint32_t)(kernel->directory.size / sizeof(cw_address));
}

static inline const cw_address *cw_kernel_address(const cw_kernel *kernel, cw_object_id id)
{
    return (const cw_address *)kernel->directory.data + id;
}

static inline bool cw_kernel_emulates(const cw_kernel *kernel)
{
    return kernel->options.emulation.lps;
}

/* Collective: fixes the set of objects, once. */
bool cw_kernel_prepare(cw_kernel *kernel, cw_error *error);
/* The chores of a rank as GVT moves: records, the memory limit, and the user's `attend`, whose requests it returns. */
uint32_t cw_kernel_attend(cw_kernel *kernel, const cw_progress *progress);

#endif
