#include "celldevs/space/emission.h"

#include "celldevs/space/delays.h"
#include "celldevs/space/digest.h"
#include "celldevs/space/saving.h"
#include "devs/layer.h"

enum { FETCHED_FROM = 8 };

static uint64_t digest_key(const cw_pass *pass, uint32_t port)
{
    return cw_hash_pair(cw_node_round_hash(pass->node), port);
}

/* The message X to each cell of this block that has the emitting one as a neighbour. */
static void observe_deliveries(cw_pass *pass, size_t place, uint32_t port, const double *value)
{
    const cw_layout *layout = &pass->space->layout;
    const bool saves = cw_node_saves_on(pass->node, 'X'), logs = cw_is_logged(pass->node, 'X');
    for (uint32_t k = 0; (saves || logs) && k < layout->distinct_count; k++) {
        const size_t receiver = place - (size_t)layout->distinct_offsets[k];
        if (receiver >= layout->plane_size || !cw_has(pass->block->active, receiver))
            continue;
        if (saves)
            cw_save_whole_cell(pass, receiver);
        cw_log_content(pass->node, CW_STAGE_TRANSITION, 'X', cw_block_cell_id(pass->block, receiver), 0,
                       pass->space->received_names[port], cw_value_of(value, pass->width));
    }
}

static void track_first_change(cw_pass *pass, size_t place)
{
    double *first = cw_block_value(pass->block, pass->space->planes.first_change, place) + (pass->width > 1);
    if (isnan(*first)) {
        cw_save_value(pass, pass->space->planes.first_change, place, false);
        *first = (double)pass->node->now.ns / CW_SECOND;
    }
}

static __attribute__((noinline)) void observe_emission(cw_pass *pass, size_t place, uint32_t port, const double *value,
                                                       bool first, bool changes)
{
    cw_node *node = pass->node;
    const uint64_t id = cw_block_cell_id(pass->block, place);
    if (first && cw_node_saves_on(node, '@'))
        cw_save_whole_cell(pass, place);
    if (first && cw_is_logged(node, '@'))
        cw_log_simulator(node, CW_STAGE_COLLECT, '@', id, 0);
    if (node->saves_idly)
        cw_node_passes(node, 'Y');
    cw_log_content(node, CW_STAGE_COLLECT, 'Y', id, pass->space->id, pass->space->sent_names[port],
                   cw_value_of(value, pass->width));
    if (node->saves_idly || cw_is_logged(node, 'X'))
        observe_deliveries(pass, place, port, value);
    if (changes && port == 0 && node->now.ns && pass->space->tracks_first_change)
        track_first_change(pass, place);
}

static inline bool mark_emitted(cw_pass *pass, size_t place)
{
    if (!pass->dense)
        return cw_cell_set_add(&pass->emitted, place);
    const bool first = !cw_has(pass->emitted.set, place);
    cw_include(pass->emitted.set, place);
    return first;
}

static inline void show(cw_pass *pass, uint32_t port, size_t place, const double *value)
{
    if (pass->narrow)
        cw_narrow_set(pass->block, place, cw_code_of(pass->space, *value));
    else
        cw_copy_value(cw_pass_value(pass, pass->ports, port, place), value, pass->width);
}

static inline void emit_cell(cw_pass *pass, size_t place, uint32_t port, const double *value)
{
    cw_tally *gain = &pass->node->gain;
    double *shown = cw_pass_value(pass, pass->ports, port, place);
    if (pass->narrow)
        *shown = cw_narrow_value(pass->block, place);
    const bool first = mark_emitted(pass, place);
    const bool changes = !cw_same_bits(shown, value, pass->width);
    gain->internal += first;
    gain->changes += changes && pass->node->now.ns;
    if (pass->observed)
        observe_emission(pass, place, port, value, first, changes);
    if (pass->digested)
        gain->digest +=
            cw_digest_value(digest_key(pass, port), cw_block_cell_id(pass->block, place), value, pass->width);
    if (changes) {
        cw_save_value(pass, pass->space->planes.ports + port, place, first);
        show(pass, port, place, value);
    }
}

static void emit_all_ports(cw_pass *pass, size_t place, double *planes)
{
    for (uint32_t port = 0; port < pass->space->port_count; port++)
        emit_cell(pass, place, port, cw_pass_value(pass, planes, port, place));
}

static bool must_emit_by_cells(const cw_pass *pass)
{
    const cw_node *node = pass->node;
    return !pass->dense || node->saves_idly || pass->space->tracks_first_change || cw_is_logged(node, '@') ||
           cw_is_logged(node, 'X');
}

/* Of the plane's values, once they are emitted. */
static void log_word(cw_pass *pass, uint32_t port, size_t word, uint64_t mask)
{
    uint64_t ids[CW_WORD_BITS];
    double values[CW_WORD_BITS];
    size_t count = 0;
    CW_FOR_EACH_BIT (place, word, mask) {
        values[count] = *cw_pass_value(pass, pass->ports, port, place);
        ids[count++] = cw_block_cell_id(pass->block, place);
    }
    cw_log_numbers(pass->node, ids, values, count, pass->space->id, pass->space->sent_names[port]);
}

/* For the log and the digest, once the cells show their new values. */
static void record_word(cw_pass *pass, uint32_t port, cw_masked_word cells)
{
    if (pass->narrow)
        cw_decode_words(pass->block, cells.word, cells.word + 1);
    if (cw_is_logged(pass->node, 'Y'))
        log_word(pass, port, cells.word, cells.mask);
    if (pass->digested)
        pass->node->gain.digest += cw_digest_word(pass->block, digest_key(pass, port),
                                                  pass->ports + port * pass->plane_size, cells.word, cells.mask);
}

static inline uint64_t show_word(cw_pass *pass, uint32_t port, cw_masked_word cells, cw_entry_kind kind,
                                 const double *values)
{
    double *shown = pass->ports + port * pass->plane_size + cells.word * CW_WORD_BITS;
    if (kind == CW_ENTRY_ALIKE)
        return pass->narrow ? cw_narrow_fill(pass->block, cells.word, &cells.mask, 1, *values)
                            : pass->operations.fill(shown, cells.mask, *values);
    if (kind == CW_ENTRY_FULL_WORD)
        return pass->narrow ? cw_narrow_blend(pass->block, cells.word, cells.mask, values)
                            : pass->operations.blend(shown, cells.mask, values);
    const uint64_t changes = pass->operations.unpack(shown, cells.mask, values);
    return pass->narrow ? cw_narrow_blend(pass->block, cells.word, cells.mask, shown) : changes;
}

static inline __attribute__((always_inline)) void emit_word(cw_pass *pass, uint32_t port, cw_masked_word cells,
                                                            cw_entry_kind kind, const double *values)
{
    cw_tally *gain = &pass->node->gain;
    if (pass->saving)
        cw_save_word(pass, pass->space->planes.ports + port, cells.word, cells.mask, true);
    gain->internal += cw_bit_count(cells.mask & ~pass->emitted.set[cells.word]);
    pass->emitted.set[cells.word] |= cells.mask;
    const uint64_t changes = show_word(pass, port, cells, kind, values);
    gain->changes += pass->node->now.ns ? changes : 0;
    if (pass->digested || cw_is_logged(pass->node, 'Y'))
        record_word(pass, port, cells);
}

static void emit_word_by_cells(cw_pass *pass, uint32_t port, cw_masked_word cells, cw_entry_kind kind,
                               const double *values)
{
    CW_FOR_EACH_BIT (place, cells.word, cells.mask) {
        emit_cell(pass, place, port, values + (kind == CW_ENTRY_FULL_WORD ? place % CW_WORD_BITS : 0));
        values += kind == CW_ENTRY_WORD;
    }
}

static inline __attribute__((always_inline)) void emit_alike(cw_pass *pass, const cw_entry *entry, bool by_cells)
{
    const double *value = (const double *)(entry + 1);
    const uint64_t *restrict masks = (const uint64_t *)(entry + 2);
    const size_t count = entry->count;
    if (pass->narrow && !by_cells && !pass->saving && !pass->digested && !cw_is_logged(pass->node, 'Y')) {
        uint64_t *restrict emitted = pass->emitted.set + entry->place, *first = pass->changed_codes;
        for (size_t i = 0; i < count; i++) {
            first[i] = masks[i] & ~emitted[i];
            emitted[i] |= masks[i];
        }
        pass->node->gain.internal += pass->operations.count(first, count);
        const uint64_t changes = cw_narrow_fill(pass->block, entry->place, masks, count, *value);
        pass->node->gain.changes += pass->node->now.ns ? changes : 0;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const cw_masked_word cells = {entry->place + i, masks[i]};
        if (by_cells)
            emit_word_by_cells(pass, entry->port, cells, CW_ENTRY_ALIKE, value);
        else if (cells.mask)
            emit_word(pass, entry->port, cells, CW_ENTRY_ALIKE, value);
    }
}

/* After a swap no other cell of the block emits, and each value is still a change. */
static void emit_staged(cw_pass *pass, const cw_entry *entry, bool by_cells)
{
    const uint64_t *masks = (const uint64_t *)(entry + 2);
    for (size_t word = 0; word < entry->count; word++) {
        const cw_masked_word cells = {word, masks[word]};
        const double *values = pass->block->staged + word * CW_WORD_BITS;
        if (pass->swapped)
            pass->emitted.set[word] |= cells.mask;
        else if (by_cells)
            emit_word_by_cells(pass, 0, cells, CW_ENTRY_FULL_WORD, values);
        else
            emit_word(pass, 0, cells, CW_ENTRY_FULL_WORD, values);
        if (pass->swapped && pass->digested)
            record_word(pass, 0, cells);
    }
    const uint64_t swapped = pass->swapped ? pass->operations.count(masks, entry->count) : 0;
    pass->node->gain.internal += swapped;
    pass->node->gain.changes += swapped;
}

static uint64_t timers_due(const cw_pass *pass, const cw_entry *entry, int64_t ns)
{
    const double *timers = cw_block_value(pass->block, pass->space->planes.timer, entry->place * (size_t)CW_WORD_BITS);
    return pass->operations.bits_within(timers, cw_entry_mask(entry), ns, ns);
}

static inline __attribute__((always_inline)) void emit_timers(cw_pass *pass, const cw_entry *entry, bool by_cells)
{
    const cw_masked_word due = {entry->place,
                                timers_due(pass, entry, pass->node->now.ns) & ~pass->emitted.set[entry->place]};
    CW_FOR_EACH_BIT (place, due.word, by_cells ? due.mask : 0)
        emit_all_ports(pass, place, pass->reference);
    for (uint32_t port = 0; due.mask && !by_cells && port < pass->space->port_count; port++)
        emit_word(pass, port, due, CW_ENTRY_FULL_WORD,
                  cw_pass_value(pass, pass->reference, port, due.word * CW_WORD_BITS));
}

/* Where a word has many changes, so have those after it. Neither the event nor the plane is likely to be cached. */
static inline void prefetch_ahead(const cw_pass *pass, const cw_entry *entry)
{
    enum { LEAD_WORDS = 3, LINE = CW_CACHE_LINE / sizeof(double) };
    const double *plane =
        pass->ports + entry->port * pass->plane_size + (entry->place + LEAD_WORDS) * (size_t)CW_WORD_BITS;
    const cw_entry *later = entry + LEAD_WORDS * (size_t)(2 + entry->count);
#pragma GCC unroll 8
    for (size_t at = 0; at < CW_WORD_BITS; at += LINE) {
        __builtin_prefetch(plane + at);
        __builtin_prefetch(later + (at < entry->count ? at : 0));
    }
    __asm__ volatile("");
}

/* Takes this entry and those for words that follow, and returns the next. */
CW_WIDE_LOOPS static const cw_entry *emit_words(cw_pass *pass, const cw_entry *entry, const cw_entry *end)
{
    const bool by_cells = must_emit_by_cells(pass);
    for (; entry < end && cw_is_for_word(entry); entry += 2 + entry->count) {
        const cw_masked_word cells = {entry->place, cw_entry_mask(entry)};
        if (entry->count >= FETCHED_FROM && entry->kind < CW_ENTRY_ALIKE && !pass->narrow)
            prefetch_ahead(pass, entry);
        if (entry->kind == CW_ENTRY_TIMERS)
            emit_timers(pass, entry, by_cells);
        else if (entry->kind == CW_ENTRY_STAGED)
            emit_staged(pass, entry, by_cells);
        else if (entry->kind == CW_ENTRY_ALIKE)
            emit_alike(pass, entry, by_cells);
        else if (by_cells)
            emit_word_by_cells(pass, entry->port, cells, entry->kind, (const double *)(entry + 2));
        else
            emit_word(pass, entry->port, cells, entry->kind, (const double *)(entry + 2));
    }
    return entry;
}

static __attribute__((noinline)) void emit_initial_values(cw_pass *pass)
{
    const uint64_t *active = pass->block->active;
    if (pass->narrow && (pass->observed || pass->digested))
        cw_decode_words(pass->block, 0, pass->space->layout.words);
    if (pass->digested && pass->space->lazy)
        pass->node->gain.digest -= cw_digest_background_outputs(pass->block);
    for (size_t word = 0; word < pass->space->layout.words; word++) {
        if (pass->observed) {
            CW_FOR_EACH_BIT (place, word, active[word])
                emit_all_ports(pass, place, pass->ports);
            continue;
        }
        pass->emitted.set[word] |= active[word];
        pass->node->gain.internal += cw_bit_count(active[word]);
        for (uint32_t port = 0; pass->digested && port < pass->space->port_count; port++)
            pass->node->gain.digest += cw_digest_word(pass->block, digest_key(pass, port),
                                                      cw_pass_value(pass, pass->ports, port, 0), word, active[word]);
    }
}

static __attribute__((noinline)) void emit_halo_run(cw_pass *pass, const cw_entry *entry)
{
    const size_t first = entry->place, end = first + entry->count;
    const double *values = (const double *)(entry + 1);
    for (size_t place = first; pass->observed && place < end; place++)
        observe_deliveries(pass, place, entry->port, values + (place - first) * pass->width);
    for (size_t place = first; place < end; place = cw_next_word_start(place)) {
        const uint64_t mask = cw_run_mask(place, end);
        if (pass->saving)
            cw_save_word(pass, pass->space->planes.ports + entry->port, place / CW_WORD_BITS, mask, false);
        if (pass->dense)
            pass->emitted.set[place / CW_WORD_BITS] |= mask;
    }
    for (size_t place = first; !pass->dense && place < end; place++)
        cw_cell_set_add(&pass->emitted, place);
    for (size_t place = first; pass->narrow && place < end; place++)
        show(pass, 0, place, values + place - first);
    if (!pass->narrow)
        cw_copy_value(cw_pass_value(pass, pass->ports, entry->port, first), values, entry->count * pass->width);
}

/* Most entries are for one cell of a column. */
static inline void emit_halo(cw_pass *pass, const cw_entry *entry)
{
    if (entry->count > 1 || pass->width > 1 || pass->observed) {
        emit_halo_run(pass, entry);
        return;
    }
    cw_save_value(pass, pass->space->planes.ports + entry->port, entry->place, false);
    mark_emitted(pass, entry->place);
    show(pass, entry->port, entry->place, (const double *)(entry + 1));
}

/* An inertial cell's ports come together and in order, or not at all. */
static void emit_inertial_halo(cw_pass *pass, const cw_entry *entry)
{
    if (cw_has(pass->superseded.set, entry->place))
        return;
    if (entry->kind == CW_ENTRY_HALO)
        emit_halo(pass, entry);
    if (entry->kind == CW_ENTRY_RETRACTION || entry->port + 1U == pass->space->port_count)
        cw_cell_set_add(&pass->superseded, entry->place);
}

static void emit_event(cw_pass *pass, cw_internal_event internal)
{
    const cw_entry *end = (const cw_entry *)((const char *)internal.bytes + internal.size);
    for (const cw_entry *entry = internal.bytes; entry < end;) {
        if (entry->kind == CW_ENTRY_TIMER) {
            if (cw_timer_of(pass, entry->place) == pass->node->now.ns && !cw_has(pass->emitted.set, entry->place))
                emit_all_ports(pass, entry->place, pass->reference);
        } else if (entry->kind == CW_ENTRY_CELL) {
            emit_cell(pass, entry->place, entry->port, (const double *)(entry + 1));
        } else if (cw_is_for_word(entry)) {
            entry = emit_words(pass, entry, end);
            continue;
        } else if (entry->kind == CW_ENTRY_START) {
            emit_initial_values(pass);
        } else if (pass->inertial) {
            emit_inertial_halo(pass, entry);
        } else {
            emit_halo(pass, entry);
        }
        entry = cw_next_entry(entry, pass->width);
    }
}

void cw_emit_due(cw_pass *pass, const cw_mailbag *mail)
{
    /* A transport cell emits all that it queued, in order. For an inertial one the last word counts, so that is read
     * first. */
    for (size_t i = 0; i < mail->internal_count; i++)
        emit_event(pass, mail->internals[pass->inertial ? mail->internal_count - 1 - i : i]);
    if (pass->superseded.count)
        cw_cell_set_clear(&pass->superseded);
    for (size_t i = 0; i < mail->timer_count; i++) {
        const size_t place = cw_place_of_timer(pass->block, mail->timers[i]);
        if (!cw_has(pass->emitted.set, place))
            emit_all_ports(pass, place, pass->reference);
    }
}

static bool is_void(cw_pass *pass, const cw_entry *entry, cw_time time, bool settled)
{
    /* A rollback starts a replaced timer again, but not the event for its collect phase. */
    if (entry->kind == CW_ENTRY_TIMERS)
        return !timers_due(pass, entry, time.ns) && (settled || time.step == CW_TIMER_STEP);
    if (entry->kind == CW_ENTRY_TIMER)
        return cw_timer_of(pass, entry->place) != time.ns && (settled || time.step == CW_TIMER_STEP);
    if (entry->kind == CW_ENTRY_RETRACTION)
        cw_cell_set_add(&pass->superseded, entry->place);
    return entry->kind != CW_ENTRY_START && cw_has(pass->superseded.set, entry->place);
}

bool cw_nothing_is_due(void *part, cw_time time, const cw_mailbag *mail, bool settled)
{
    cw_block *block = part;
    cw_pass *pass = block->space->pass;
    bool nothing = pass->inertial;
    pass->block = block;
    for (size_t i = mail->internal_count; nothing && i-- > 0;) {
        const cw_internal_event *event = &mail->internals[i];
        const cw_entry *end = (const cw_entry *)((const char *)event->bytes + event->size);
        for (const cw_entry *entry = event->bytes; nothing && entry < end; entry = cw_next_entry(entry, pass->width))
            nothing = is_void(pass, entry, time, settled);
    }
    cw_cell_set_clear(&pass->superseded);
    return nothing;
}
