#include "celldevs/space/halo.h"

#include "celldevs/space/values.h"

void cw_update_halos(cw_pass *pass, int64_t delay, uint32_t port, size_t place, size_t count, const double *values)
{
    const cw_halo_pattern *halo = pass->block->halo;
    const size_t words = halo->words, row = cw_layout_row(&pass->space->layout, place);
    const uint64_t *targets = halo->targets_by_row + row * words;
    const int64_t first = (int64_t)(place - row * pass->space->layout.row_size), last = first + (int64_t)count - 1;
    for (size_t word = 0; word < words; word++) {
        CW_FOR_EACH_BIT (i, word, targets[word]) {
            const cw_halo_target *target = &halo->targets[i];
            const int64_t from = first > target->low ? first : target->low,
                          to = last < target->high ? last : target->high;
            if (from > to)
                continue;
            const size_t skipped = (size_t)(from - first), shown = (size_t)(to - from + 1);
            const cw_entry entry = {(uint32_t)((ptrdiff_t)(place + skipped) + target->shift), (uint16_t)shown,
                                    (uint8_t)port, values ? CW_ENTRY_HALO : CW_ENTRY_RETRACTION};
            const size_t doubles = values ? shown * pass->width : 0;
            double *room = cw_post_entry(pass, pass->node->number + target->node_offset, delay, CW_TRANSITION_PHASE,
                                         entry, doubles);
            if (room && values)
                cw_copy_value(room, values + skipped * pass->width, (uint32_t)doubles);
        }
    }
}

static inline void send_entry(const cw_pass *pass, const cw_halo_target *target, int64_t delay, cw_entry entry,
                              const double *value)
{
    const cw_event_address to = {delay, pass->node->number + target->node_offset, CW_TRANSITION_PHASE,
                                 CW_INTERNAL_EVENT};
    cw_entry *room = cw_compose_event(pass->node->context, to, sizeof entry + (value ? sizeof *value : 0));
    if (room)
        *room = entry;
    if (room && value)
        memcpy(room + 1, value, sizeof *value);
}

void cw_update_halos_of_one(cw_pass *pass, size_t place, int64_t retracted_delay, int64_t delay, double value)
{
    const cw_halo_pattern *halo = pass->block->halo;
    const size_t row = cw_layout_row(&pass->space->layout, place);
    const int64_t column = (int64_t)(place - row * pass->space->layout.row_size);
    for (size_t word = 0; word < halo->words; word++) {
        CW_FOR_EACH_BIT (i, word, halo->targets_by_row[row * halo->words + word]) {
            const cw_halo_target *target = &halo->targets[i];
            if (column < target->low || column > target->high)
                continue;
            const uint32_t there = (uint32_t)((ptrdiff_t)place + target->shift);
            if (retracted_delay)
                send_entry(pass, target, retracted_delay, (cw_entry){there, 1, 0, CW_ENTRY_RETRACTION}, NULL);
            send_entry(pass, target, delay, (cw_entry){there, 1, 0, CW_ENTRY_HALO}, &value);
        }
    }
}

__attribute__((flatten)) void cw_update_halos_by_words(cw_pass *pass, int64_t delay, uint32_t port,
                                                       const cw_masked_word *words, size_t count, const double *values,
                                                       size_t word_stride)
{
    for (const cw_masked_word *each = words; each < words + count; each++) {
        for (uint64_t mask = each->mask & ~pass->space->layout.core[each->word]; mask;) {
            size_t place = 0;
            const size_t length = cw_take_run(each->word, &mask, &place);
            cw_update_halos(pass, delay, port, place, length,
                            values + each->word * word_stride + place % CW_WORD_BITS * pass->width);
        }
    }
}

size_t cw_list_edge_words(cw_pass *pass, const uint64_t *cells)
{
    const cw_layout *layout = &pass->space->layout;
    size_t count = 0;
    for (const cw_masked_word *edge = layout->edge; edge < layout->edge + layout->edge_count; edge++) {
        const uint64_t mask = cells[edge->word] & edge->mask;
        pass->listed_words[count] = (cw_masked_word){edge->word, mask};
        count += mask != 0;
    }
    return count;
}
