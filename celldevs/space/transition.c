#include "celldevs/space/transition.h"

#include "celldevs/space/emission.h"
#include "celldevs/space/evaluation.h"
#include "celldevs/space/lone_emission.h"
#include "celldevs/space/ports.h"
#include "celldevs/space/saving.h"
#include "celldevs/space/sites.h"
#include "celldevs/space/staging.h"
#include "devs/layer.h"
#include "kernel/layer.h"

enum { FEW_EMISSIONS = 4 };

static void choose_method(cw_pass *pass, const cw_mailbag *mail)
{
    const cw_space *space = pass->space;
    const size_t bytes = cw_mail_weight(mail);
    /* Broadcasts rank before the inputs of single cells. */
    const bool wakes_all =
        (pass->node->now.ns == 0 && pass->node->round == 0) ||
        (mail->delivery_count && cw_port_at(space->model, mail->deliveries[0]->port)->member == CW_ALL_MEMBERS);
    pass->dense = wakes_all || pass->node->past_round_limit || cw_is_dense(space, bytes);
    if (pass->saving && !pass->node->saves_idly && 2 * bytes > cw_changing_bytes(space) && pass->dense)
        cw_save_block(pass);
}

/* One emitting cell wakes no cell twice, so the set can be done without. */
static uint64_t wake_around(cw_pass *pass, size_t emitted)
{
    const cw_layout *layout = &pass->space->layout;
    const uint64_t *active = pass->block->active;
    const size_t places = layout->plane_size;
    uint32_t *next = pass->woken.list;
    for (const ptrdiff_t *offset = layout->distinct_offsets, *end = offset + layout->distinct_count; offset < end;
         offset++) {
        const size_t place = emitted - (size_t)*offset;
        if (place < places && cw_has(active, place))
            *next++ = (uint32_t)place;
    }
    pass->emitted.set[emitted / CW_WORD_BITS] = pass->emitted.count = 0;
    return pass->woken.count = (size_t)(next - pass->woken.list);
}

static uint64_t wake_listed(cw_pass *pass)
{
    const cw_layout *layout = &pass->space->layout;
    const uint64_t *active = pass->block->active;
    cw_cell_set woken = pass->woken;
    for (size_t i = 0; i < pass->emitted.count; i++) {
        for (uint32_t k = 0; k < layout->distinct_count; k++) {
            const size_t place = pass->emitted.list[i] - (size_t)layout->distinct_offsets[k];
            if (place < layout->plane_size && cw_has(active, place))
                cw_cell_set_add(&woken, place);
        }
    }
    cw_cell_set_clear(&pass->emitted);
    pass->woken.count = woken.count;
    cw_cell_set_clear(&woken);
    return pass->woken.count;
}

static inline void include_shifted(uint64_t *restrict woken, const uint64_t *restrict emitted, size_t words,
                                   ptrdiff_t offset)
{
    const unsigned bits = (unsigned)(offset & (CW_WORD_BITS - 1));
    emitted += (offset - (ptrdiff_t)bits) / CW_WORD_BITS;
#pragma GCC unroll 4
    for (size_t word = 0; word < words; word++)
        woken[word] |= emitted[word] >> bits | emitted[word + 1] << 1 << (CW_WORD_BITS - 1 - bits);
}

CW_WIDE_LOOPS static uint64_t wake_by_words(cw_pass *pass, bool all)
{
    const cw_layout *layout = &pass->space->layout;
    const size_t words = layout->words;
    uint64_t *restrict woken = pass->woken.set;
    const uint64_t *restrict active = pass->block->active, everything = all ? UINT64_MAX : 0;
    for (uint32_t k = 0; !all && k < layout->distinct_count; k++)
        include_shifted(woken, pass->emitted.set, words, layout->distinct_offsets[k]);
    for (size_t word = 0; word < words; word++)
        woken[word] = active[word] & (everything | woken[word]);
    memset(pass->emitted.set, 0, words * sizeof *woken);
    return pass->operations.count(woken, words);
}

static void observe_woken(cw_pass *pass)
{
    for (size_t i = 0; !pass->dense && i < pass->woken.count; i++)
        cw_observe_transition(pass, pass->woken.list[i]);
    for (size_t word = 0; pass->dense && word < pass->space->layout.words; word++)
        CW_FOR_EACH_BIT (place, word, pass->woken.set[word])
            cw_observe_transition(pass, place);
}

/* Names the woken cells of least id, and those with an input. */
static __attribute__((cold)) void fail_endless(cw_pass *pass, const cw_mailbag *mail)
{
    const size_t words = pass->space->layout.words;
    for (uint64_t named = 0, last = 0; named < CW_FAILURES_NAMED; named++) {
        uint64_t least = UINT64_MAX;
        for (size_t word = 0; word < words; word++) {
            CW_FOR_EACH_BIT (place, word, pass->woken.set[word]) {
                const uint64_t id = cw_block_cell_id(pass->block, place);
                least = id > last && id < least ? id : least;
            }
        }
        for (size_t i = 0; i < mail->delivery_count; i++) {
            const uint64_t id =
                cw_port_owner_id(pass->space->model, cw_port_at(pass->space->model, mail->deliveries[i]->port));
            least = id > last && id > pass->space->id && id < least ? id : least;
        }
        if (least == UINT64_MAX)
            break;
        cw_node_fail_endless(pass->node, last = least);
    }
    memset(pass->woken.set, 0, words * sizeof *pass->woken.set);
}

/* A front has too many cells for the cache, and each is touched again only after all the others. The woken cells
 * may lie in two lines of a row, and their own neighbours are twice as far. */
static inline void prefetch_around(const cw_block *block, size_t place)
{
    const cw_space *space = block->space;
    const ptrdiff_t width = space->setup.width, plane = (ptrdiff_t)cw_plane_doubles(space);
    const double *cell = block->planes + place * (size_t)width;
    const bool inertial = space->planes.timer != CW_NONE;
    const double *published = cell + space->planes.ports * plane;
    const double *latest = inertial ? cell + space->planes.latest * plane : published;
    const double *timer = inertial ? cell + space->planes.timer * plane : published;
    for (uint32_t row = 0; row < space->layout.near_row_count; row++) {
        const ptrdiff_t offset = space->layout.near_rows[row] * width;
        __builtin_prefetch(published + offset - width);
        __builtin_prefetch(published + offset + width);
        __builtin_prefetch(published + 2 * offset);
        __builtin_prefetch(latest + offset - width);
        __builtin_prefetch(latest + offset + width);
        __builtin_prefetch(timer + offset);
    }
    __asm__ volatile(""); /* or GCC would take this for a function that does nothing */
}

static bool names_one_place(const cw_entry *entry)
{
    return !cw_is_for_word(entry) && entry->kind != CW_ENTRY_START && entry->kind != CW_ENTRY_RETRACTION;
}

/* Their misses then overlap. */
static void prefetch_all(const cw_pass *pass, const cw_mailbag *mail)
{
    for (size_t i = 0; i < mail->timer_count; i++)
        prefetch_around(pass->block, cw_place_of_timer(pass->block, mail->timers[i]));
    for (const cw_internal_event *event = mail->internals; event < mail->internals + mail->internal_count; event++) {
        const cw_entry *entry = event->bytes, *end = entry + event->size / sizeof *entry;
        for (; entry < end; entry = cw_next_entry(entry, pass->width))
            if (names_one_place(entry))
                prefetch_around(pass->block, entry->place);
    }
}

static __attribute__((noinline)) void run_round(cw_pass *pass, const cw_mailbag *mail)
{
    cw_node *node = pass->node;
    choose_method(pass, mail);
    if (node->saving && !pass->dense)
        cw_node_confine(node, cw_block_site_of(pass->block, node->now.ns, mail));
    if (!pass->dense && !pass->narrow)
        prefetch_all(pass, mail);
    pass->swapped = cw_swap_staged(pass, mail);
    cw_emit_due(pass, mail);
    /* The order of the messages X follows that of the events, which the kernel's timers do not keep. */
    pass->few_timers = !pass->dense && pass->emitted.count <= FEW_EMISSIONS && !cw_is_logged(node, 'X');
    const bool broadcast = mail->delivery_count && cw_record_inputs(pass, mail);
    if (pass->dense)
        node->gain.external = wake_by_words(pass, broadcast);
    else if (pass->emitted.count || mail->delivery_count)
        node->gain.external = pass->emitted.count == 1 ? wake_around(pass, pass->emitted.list[0]) : wake_listed(pass);
    else
        return; /* only timers that had been replaced */
    if (node->saves_idly || node->simulation->logs['*'])
        observe_woken(pass);
    if (node->past_round_limit) {
        fail_endless(pass, mail);
    } else {
        if (mail->delivery_count)
            node->gain.external += cw_handle_inputs(pass, mail);
        cw_evaluate_woken(pass);
    }
    /* The root counts these for the whole space. */
    if (!node->now.ns && !node->round && pass->space->lazy)
        node->gain.internal = node->gain.external = 0;
}

void cw_block_transition(void *block, cw_node *node, const cw_mailbag *mail)
{
    cw_pass *pass = cw_pass_open(block, node);
    pass->few_timers = true;
    if (!cw_run_lone_emission(pass, mail))
        run_round(pass, mail);
    if (pass->failed_id != UINT64_MAX)
        cw_fail(node->context, pass->failed_id, NULL, "%s", pass->failure.message);
    pass->failed_id = UINT64_MAX;
}

void cw_block_prefetch(const void *part, cw_internal_event event)
{
    const cw_block *block = part;
    const cw_entry *entry = event.bytes;
    if (entry->kind == CW_ENTRY_FULL_WORD || entry->kind == CW_ENTRY_WORD || entry->kind == CW_ENTRY_STAGED) {
        cw_frame *frame = &block->space->pass->frame;
        frame->upcoming[0] = entry->kind == CW_ENTRY_STAGED ? block->staged : event.bytes;
        frame->upcoming[1] = cw_block_value(block, block->space->planes.ports, 0);
    }
    if (!block->space->narrow && names_one_place(entry))
        prefetch_around(block, entry->place);
}

void cw_block_prefetch_timer(const void *block, const void *timer)
{
    prefetch_around(block, cw_place_of_timer(block, timer));
}
