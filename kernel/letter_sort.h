/* Putting a list of events in an order that does not depend on placement. */
#ifndef KERNEL_LETTER_SORT_H
#define KERNEL_LETTER_SORT_H

#include "kernel/event.h"

typedef enum { CW_LINKED_IN_BAG, CW_LINKED_AS_SENT } cw_letter_list;

static inline cw_letter **cw_letter_link(cw_letter *letter, cw_letter_list kind)
{
    return kind == CW_LINKED_IN_BAG ? &letter->next_in_bag : &letter->next_sent;
}

/* The events of a bag share their receiver, and those that one slice sent share their sender and time of sending. */
static inline bool cw_letter_precedes(const cw_letter *first, const cw_letter *second)
{
    const cw_envelope *a = &first->envelope, *b = &second->envelope;
    if (a->sender != b->sender)
        return a->sender < b->sender;
    if (!cw_time_equal(cw_sent_at(a), cw_sent_at(b)))
        return cw_time_before(cw_sent_at(a), cw_sent_at(b));
    return a->receiver != b->receiver ? a->receiver < b->receiver : a->sequence < b->sequence;
}

/* Merge sort of the first `count` events of `*list`, which moves past them. */
static inline cw_letter *cw_sort_letters(cw_letter **list, size_t count, cw_letter_list kind)
{
    cw_letter *sorted = *list;
    if (count == 1) {
        *list = *cw_letter_link(sorted, kind);
        *cw_letter_link(sorted, kind) = NULL;
        return sorted;
    }
    cw_letter *left = cw_sort_letters(list, count / 2, kind), *right = cw_sort_letters(list, count - count / 2, kind);
    cw_letter **end = &sorted;
    while (left && right) {
        cw_letter **least = cw_letter_precedes(right, left) ? &right : &left;
        *end = *least;
        end = cw_letter_link(*least, kind);
        *least = *end;
    }
    *end = left ? left : right;
    return sorted;
}

#endif
