#include "celldevs/space/staging.h"

#include "celldevs/space/emission.h"
#include "celldevs/space/halo.h"

enum { FIRST_FORMAT_WITH_STAGING = 4 };

static bool is_final(const cw_pass *pass)
{
    return !pass->node->saving && !pass->node->context->silent &&
           !pass->node->simulation->options.kernel.check_rollback;
}

static bool has_one_plane(const cw_space *space)
{
    return space->planes.count == 1 && space->setup.width == 1;
}

static bool is_most(const cw_pass *pass, uint64_t cells)
{
    return 2 * cells > pass->plane_size;
}

static bool take_plane(cw_block *block)
{
    if (!block->staged)
        block->staged = cw_slabs_take(&block->space->slabs);
    return block->staged;
}

double *cw_begin_staging(cw_pass *pass, const cw_sweep_results *results)
{
    cw_block *block = pass->block;
    const bool one_delay = results->delay_count == 1 && results->delays[0] > 0 && !results->constant_count;
    const bool fits = has_one_plane(pass->space) && !pass->narrow && pass->space->layout.words <= UINT16_MAX;
    const bool plain = !block->zone_count && !block->linked && !pass->observed && pass->node->now.ns < CW_NEVER / 2;
    const bool is_free = block->staged_until_ns <= pass->node->now.ns;
    return one_delay && fits && plain && is_free && is_final(pass) && is_most(pass, pass->node->gain.external) &&
                   take_plane(block)
               ? block->staged
               : NULL;
}

bool cw_stage(cw_pass *pass, int64_t delay)
{
    cw_block *block = pass->block;
    const size_t words = pass->space->layout.words;
    uint64_t *changed = pass->frame.changed;
    if (!is_most(pass, pass->operations.count(changed, words)))
        return false;
    for (size_t word = 0; word < words; word++)
        if (~changed[word])
            pass->operations.blend(block->staged + word * CW_WORD_BITS, ~changed[word],
                                   block->planes + word * CW_WORD_BITS);
    const cw_event_address self = {delay, pass->node->number, CW_TRANSITION_PHASE, CW_INTERNAL_EVENT};
    cw_entry *entry = cw_compose_event(pass->node->context, self, (2 + words) * sizeof *entry);
    if (entry) {
        entry[0] = (cw_entry){.count = (uint16_t)words, .kind = CW_ENTRY_STAGED};
        entry[1] = (cw_entry){0};
        memcpy(entry + 2, changed, words * sizeof *changed);
    }
    cw_update_halos_by_words(pass, delay, 0, pass->listed_words, cw_list_edge_words(pass, changed), block->staged,
                             CW_WORD_BITS);
    memset(changed, 0, words * sizeof *changed);
    block->staged_until_ns = pass->node->now.ns + delay;
    block->staged_is_whole = true;
    return true;
}

/* Any other output of the block's own cells would have to keep its place in the order. */
static bool is_staged_and_halos(const cw_mailbag *mail)
{
    bool staged = false;
    for (const cw_internal_event *event = mail->internals; event < mail->internals + mail->internal_count; event++) {
        const cw_entry *entry = event->bytes, *end = entry + event->size / sizeof *entry;
        staged |= entry->kind == CW_ENTRY_STAGED;
        for (; entry < end; entry = cw_next_entry(entry, 1))
            if (entry->kind != CW_ENTRY_STAGED && entry->kind != CW_ENTRY_HALO)
                return false;
    }
    return staged;
}

bool cw_swap_staged(cw_pass *pass, const cw_mailbag *mail)
{
    cw_block *block = pass->block;
    const bool swaps =
        block->staged_is_whole && is_final(pass) && pass->dense && !pass->observed && is_staged_and_halos(mail);
    block->staged_is_whole = false;
    if (!swaps)
        return false;
    double *fresh = block->staged;
    block->staged = block->planes;
    block->planes = fresh;
    block->staged_until_ns = 0;
    cw_pass_open(block, pass->node);
    return true;
}

/* If memory runs out, the size does not fit, and that ends the run. */
void cw_visit_staged(cw_block *block, cw_state_visitor *visitor)
{
    const cw_space *space = block->space;
    const cw_simulation *simulation = space->simulation;
    const bool reads_old_format = simulation->resumed_format &&
                                  simulation->resumed_format < FIRST_FORMAT_WITH_STAGING &&
                                  !simulation->kernel->started;
    if (!has_one_plane(space) || reads_old_format)
        return;
    visitor->region(visitor, &block->staged_until_ns, sizeof block->staged_until_ns);
    const bool present = block->staged_until_ns && !space->narrow && take_plane(block);
    if (block->staged_until_ns)
        visitor->region(visitor, block->staged, present ? space->layout.plane_size * sizeof(double) : 0);
}
