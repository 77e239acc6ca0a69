#include "celldevs/space/sites.h"

#include <stdlib.h>

#include "celldevs/space/emission.h"

/* With more, nearly all sites of a block meet. */
enum { MOST_NEIGHBORS = 256 };

bool cw_find_overlap(cw_layout *layout)
{
    const size_t reach = 2 * layout->furthest_offset;
    layout->overlap = (cw_overlap){(uint32_t)reach, calloc(reach + 1, sizeof(bool))};
    bool *meets = layout->overlap.meets;
    if (!meets)
        return false;
    meets[0] = true;
    if (layout->distinct_count > MOST_NEIGHBORS) {
        memset(meets, true, reach + 1);
        return true;
    }
    const ptrdiff_t *offsets = layout->distinct_offsets;
    for (uint32_t i = 0; i < layout->distinct_count; i++) {
        meets[labs(offsets[i])] = true;
        for (uint32_t k = 0; k < i; k++)
            meets[labs(offsets[i] - offsets[k])] = true;
    }
    return true;
}

const cw_overlap *cw_space_overlap(const void *space)
{
    return &((const cw_space *)space)->layout.overlap;
}

static cw_site join(cw_site site, cw_site other)
{
    return site == CW_NOWHERE || site == other ? other : CW_ANYWHERE;
}

cw_site cw_block_site_of(const void *part, int64_t ns, const cw_mailbag *mail)
{
    const cw_block *block = part;
    /* A narrow block saves whole words. */
    if (!ns || block->space->narrow || mail->delivery_count || mail->timer_count > 1 ||
        cw_is_dense(block->space, cw_mail_weight(mail)))
        return CW_ANYWHERE;
    cw_site site = mail->timer_count ? (cw_site)cw_place_of_timer(block, mail->timers[0]) : CW_NOWHERE;
    bool retracted = false;
    for (const cw_internal_event *event = mail->internals; event < mail->internals + mail->internal_count; event++) {
        const cw_entry *entry = event->bytes, *end = entry + event->size / sizeof *entry;
        retracted = entry->kind == CW_ENTRY_RETRACTION;
        for (; entry < end; entry = cw_next_entry(entry, block->space->setup.width))
            site = join(site, cw_is_for_word(entry) || entry->count != 1 ? CW_ANYWHERE : entry->place);
    }
    return retracted && site != CW_ANYWHERE ? CW_NOWHERE : site;
}
