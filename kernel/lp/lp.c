#include "kernel/lp/lp.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

/* More history than this falls out of the cache and buys no speed. */
#define LARGEST_BYTE_BUDGET 0x1p24
#define LEAST_BYTE_BUDGET 0x1p18

enum { FIRST_BURST_WORK = 32, LONE_BURST_WORK = 4096 };

static bool prepare(cw_lp *lp, uint64_t byte_budget)
{
    const cw_kernel *kernel = lp->kernel;
    lp->context.lp = lp;
    lp->uncommitted.next_run = lp->uncommitted.previous_run = &lp->uncommitted;
    lp->failures.earliest = lp->gvt.failure = CW_END_OF_TIME;
    lp->instruments.profiling = kernel->options.profile;
    lp->byte_budget = byte_budget;
    lp->burst_work = kernel->lp_count == 1 ? LONE_BURST_WORK : FIRST_BURST_WORK;
    lp->mail = (cw_mail){.earliest_held = CW_END_OF_TIME};
    lp->protocol_state = calloc(1, kernel->protocol->state_size + 1);
    const cw_gvt_plugin *gvt = kernel->options.gvt_plugin;
    const cw_throttle_plugin *throttle = kernel->options.throttle_plugin;
    lp->gvt_state = calloc(1, kernel->gvt_algorithm->state_size + (gvt ? gvt->state_size : 0) + 1);
    lp->throttle_state = calloc(1, kernel->throttle->state_size + (throttle ? throttle->state_size : 0) + 1);
    lp->router_state = calloc(1, (kernel->router ? kernel->router->state_size : 0) + 1);
    lp->balancer_state = calloc(1, (kernel->balancer ? kernel->balancer->state_size : 0) + 1);
    cw_pending_init(&lp->pending, &lp->pool, &kernel->options);
    const bool ok = lp->protocol_state && lp->gvt_state && lp->throttle_state && lp->balancer_state && lp->router_state;
    if (ok && kernel->gvt_algorithm->start)
        kernel->gvt_algorithm->start(lp);
    if (ok && kernel->throttle->start)
        kernel->throttle->start(lp);
    return ok;
}

bool cw_kernel_prepare(cw_kernel *kernel, cw_error *error)
{
    if (kernel->prepared)
        return true;
    kernel->prepared = true;
    if (!kernel->population.may_move || kernel->lp_count == 1)
        kernel->balancer = NULL;
    /* A promise of lookahead and a held event both count on a straggler's undoing all that follows it at once. */
    kernel->by_sites = kernel->population.site_of && !kernel->lookahead && kernel->protocol->traits.sends_antimessages;
    /* The undo log may take twice what it holds, and pending events need room too. */
    const double spare = ((double)kernel->options.memory_limit - (double)cw_resident_bytes()) / 8;
    const double budget = fmax(fmin(spare / kernel->hosted, LARGEST_BYTE_BUDGET), LEAST_BYTE_BUDGET);
    bool ok = true;
    for (uint32_t i = 0; ok && i < kernel->hosted; i++)
        ok = prepare(&kernel->lps[i], (uint64_t)budget) || cw_error_set(error, "out of memory");
    kernel->broken = !cw_world_agree(kernel->world, ok, error);
    return !kernel->broken;
}

static void release_mail(cw_mail *mail)
{
    for (uint32_t i = 0; i < mail->channels.capacity; i++) {
        cw_channel *channel = mail->channels.slots[i].pointer;
        if (channel) {
            cw_buffer_release(&channel->outbox);
            cw_buffer_release(&channel->arrivals);
        }
        free(channel);
    }
    cw_id_map_release(&mail->channels);
    cw_buffer_release(&mail->waiting);
    cw_buffer_release(&mail->neighbors);
}

void cw_lp_release(cw_lp *lp)
{
    for (uint32_t i = 0; i < cw_lp_object_count(lp); i++) {
        cw_object *object = cw_lp_object(lp, i);
        cw_buffer_release(&object->extent);
        if (object->id < lp->kernel->population.count)
            lp->kernel->population.destroy(object->user);
    }
    cw_buffer_release(&lp->objects);
    cw_buffer_release(&lp->bag);
    cw_buffer_release(&lp->records);
    cw_buffer_release(&lp->memo);
    cw_delta_release(&lp->delta_scratch);
    cw_buffer_release(&lp->instruments.trace);
    cw_buffer_release(&lp->instruments.blame);
    cw_history_release(&lp->history);
    cw_pool_release(&lp->pool);
    cw_pending_release(&lp->pending);
    cw_failures_release(&lp->failures);
    release_mail(&lp->mail);
    free(lp->protocol_state);
    free(lp->gvt_state);
    free(lp->throttle_state);
    free(lp->balancer_state);
    free(lp->router_state);
}

void cw_lp_abandon(cw_lp *lp, const char *format, ...)
{
    cw_kernel *kernel = lp->kernel;
    if (kernel->abandoned)
        return;
    kernel->abandoned = true;
    va_list arguments;
    va_start(arguments, format);
    cw_error_set_list(&kernel->why_abandoned, format, arguments);
    va_end(arguments);
}

void cw_lp_refute_gvt(cw_lp *lp, const char *evidence)
{
    const cw_gvt_plugin *plugin = lp->kernel->options.gvt_plugin;
    if (plugin)
        cw_lp_abandon(lp, "the GVT algorithm '%s' is wrong: %s; mend its plug-in, or use --gvt mattern", plugin->name,
                      evidence);
    else
        cw_lp_abandon(lp, "internal error: %s", evidence);
}

const cw_queue_entry *cw_lp_find_first(cw_lp *lp)
{
    const cw_queue_entry *first = cw_pending_first(&lp->pending);
    if (lp->pending.out_of_memory)
        cw_lp_abandon(lp, "out of memory");
    return first;
}

void cw_lp_count_prompt(cw_lp *lp, cw_object_id object, cw_time due)
{
    if (cw_is_prompt(lp->kernel, object, due.step) && !cw_heap_push(&lp->prompt, &lp->pool, cw_key_of(due, 0), NULL))
        cw_lp_abandon(lp, "out of memory");
}

cw_time cw_lp_earliest_prompt(cw_lp *lp)
{
    const cw_time next = cw_lp_next_time(lp);
    const cw_queue_entry *first;
    while ((first = cw_heap_first(&lp->prompt)) && cw_time_before(cw_key_time(first->key), next))
        cw_heap_pop(&lp->prompt);
    return first ? cw_key_time(first->key) : CW_END_OF_TIME;
}
