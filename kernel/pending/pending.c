#include "kernel/pending/pending.h"

#include <stdlib.h>

#include "kernel/kernel_state.h"
#include "kernel/letter_sort.h"

bool cw_pending_init(cw_lp *lp)
{
    const cw_kernel_options *options = &lp->kernel->options;
    if (options->scheduler == CW_SCHEDULER_CALENDAR)
        return true;
    lp->pending.heaps = calloc((size_t)cw_lp_object_count(lp) + 1, sizeof *lp->pending.heaps);
    return lp->pending.heaps &&
           cw_scheduler_init(&lp->pending.scheduler, options->scheduler, options->tree_base, cw_lp_object_count(lp));
}

void cw_pending_release(cw_pending *pending)
{
    free(pending->heaps);
    cw_scheduler_release(&pending->scheduler);
    cw_calendar_release(&pending->calendar);
}

static uint32_t index_of(const cw_lp *lp, cw_turn turn)
{
    return cw_kernel_address(lp->kernel, cw_turn_index(turn))->index;
}

static void reschedule(cw_pending *pending, uint32_t index)
{
    const cw_booking *first = cw_heap_first(&pending->heaps[index]);
    cw_scheduler_set(&pending->scheduler, index, first ? cw_turn_time(first->turn) : CW_END_OF_TIME);
}

static __attribute__((noinline)) bool add_to_heap(cw_lp *lp, cw_turn turn, cw_letter *letter)
{
    const bool added = cw_heap_push(&lp->pending.heaps[index_of(lp, turn)], &lp->recycler, turn, letter);
    reschedule(&lp->pending, index_of(lp, turn));
    return added;
}

void cw_pending_add(cw_lp *lp, cw_letter *letter)
{
    const cw_turn turn = cw_turn_of(cw_due(&letter->envelope), letter->envelope.receiver);
    letter->status = CW_EVENT_PENDING;
    if (!(lp->pending.heaps ? add_to_heap(lp, turn, letter)
                            : cw_calendar_add(&lp->pending.calendar, &lp->recycler, turn, letter)))
        cw_lp_abandon(lp, "out of memory");
}

/* `first` is the earliest event. Returns the next that could share its turn, or NULL. */
static inline const cw_booking *remove_first(cw_lp *lp, const cw_booking *first)
{
    cw_pending *pending = &lp->pending;
    if (!pending->heaps) {
        cw_calendar_remove(&pending->calendar, first);
        return cw_calendar_first(&pending->calendar);
    }
    const uint32_t index = index_of(lp, first->turn);
    cw_heap_pop(&pending->heaps[index]);
    reschedule(pending, index);
    return cw_heap_first(&pending->heaps[index]);
}

static void free_annihilated(cw_lp *lp, cw_letter *letter)
{
    lp->pending.annihilated_bytes -= cw_letter_bytes(letter);
    cw_letter_free(&lp->recycler, letter);
}

static const cw_booking *find_first(cw_lp *lp)
{
    cw_pending *pending = &lp->pending;
    if (pending->heaps)
        return cw_heap_first(&pending->heaps[cw_turn_index(cw_scheduler_first(&pending->scheduler))]);
    if (!cw_calendar_first(&pending->calendar) && !lp->kernel->abandoned &&
        !cw_calendar_turn_page(&pending->calendar, &lp->recycler))
        cw_lp_abandon(lp, "out of memory");
    return cw_calendar_first(&pending->calendar);
}

const cw_booking *cw_pending_first(cw_lp *lp)
{
    static const cw_booking none = {{CW_NEVER, 0}, NULL};
    for (const cw_booking *first; (first = find_first(lp));) {
        cw_letter *letter = first->letter;
        if (letter->status != CW_EVENT_ANNIHILATED)
            return first;
        remove_first(lp, first);
        free_annihilated(lp, letter);
    }
    return &none;
}

void cw_pending_sweep(cw_lp *lp)
{
    cw_pending *pending = &lp->pending;
    /* Waiting for as many as were kept last time holds the cost constant for each. */
    if (pending->annihilated_bytes <= lp->throttle.byte_budget + pending->kept_by_sweep * sizeof(cw_letter))
        return;
    cw_letter *kept = NULL;
    pending->kept_by_sweep = 0;
    for (const cw_booking *first; (first = cw_pending_first(lp))->letter; pending->kept_by_sweep++) {
        first->letter->next_in_bag = kept;
        kept = first->letter;
        remove_first(lp, first);
    }
    for (; kept; kept = kept->next_in_bag)
        cw_pending_add(lp, kept);
}

static __attribute__((noinline)) cw_letter *fill_bag(cw_lp *lp, cw_letter *bag, const cw_booking *next)
{
    size_t count = 1;
    for (const cw_turn turn = next->turn; next && cw_same_turn(next->turn, turn);) {
        cw_letter *letter = next->letter;
        next = remove_first(lp, next);
        if (letter->status == CW_EVENT_ANNIHILATED) {
            free_annihilated(lp, letter);
            continue;
        }
        letter->status = CW_EVENT_PROCESSED;
        letter->next_in_bag = bag;
        bag = letter;
        count++;
    }
    return cw_sort_letters(&bag, count, CW_LINKED_IN_BAG);
}

cw_letter *cw_pending_take_bag(cw_lp *lp, const cw_booking *first)
{
    const cw_turn turn = first->turn;
    cw_letter *bag = first->letter;
    bag->status = CW_EVENT_PROCESSED;
    bag->next_in_bag = NULL;
    const cw_booking *next = remove_first(lp, first);
    return next && cw_same_turn(next->turn, turn) ? fill_bag(lp, bag, next) : bag;
}

static void link_to_receivers(void *by_receiver, const cw_booking *bookings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        cw_letter *letter = bookings[i].letter, **list = (cw_letter **)by_receiver + letter->envelope.receiver;
        if (letter->status == CW_EVENT_PENDING) {
            letter->next_in_bag = *list;
            *list = letter;
        }
    }
}

void cw_pending_list(const cw_lp *lp, cw_letter **by_receiver)
{
    const cw_pending *pending = &lp->pending;
    cw_calendar_visit(&pending->calendar, link_to_receivers, by_receiver);
    for (uint32_t index = 0; pending->heaps && index < cw_lp_object_count(lp); index++)
        link_to_receivers(by_receiver, pending->heaps[index].bookings, pending->heaps[index].count);
}
