#include "celldevs/space/swept_changes.h"

#include "celldevs/space/delays.h"
#include "celldevs/space/halo.h"
#include "celldevs/space/saving.h"

/* From so many changes on, a word is posted whole. */
enum { FULL_WORD_CHANGES = 48 };
/* In words, so that an entry can count them. */
enum { LONGEST_STRETCH = 1 << 15 };

static size_t words_of(const cw_pass *pass)
{
    return pass->space->layout.words;
}

static uint64_t *changed_on(const cw_pass *pass, uint32_t port)
{
    return pass->frame.changed + port * pass->frame.set_stride;
}

static double *next_on(const cw_pass *pass, uint32_t port, size_t word)
{
    return pass->frame.next + port * pass->plane_size + word * CW_WORD_BITS;
}

/* Lists the words in which a set, or what it shares with another, has members. That spares the loops after it a branch
 * that cannot be predicted. */
static size_t list_words(cw_pass *pass, const uint64_t *set, const uint64_t *other)
{
    size_t count = 0;
    for (size_t word = 0, words = words_of(pass); word < words; word++) {
        const uint64_t mask = set[word] & other[word];
        pass->listed_words[count] = (cw_masked_word){word, mask};
        count += mask != 0;
    }
    return count;
}

/* Keeps only the cells at which the constant is a change. */
CW_WIDE_LOOPS static void keep_changes(cw_pass *pass, const cw_constant_output *output, uint64_t *restrict cells)
{
    const double tolerance = pass->frame.tolerance;
    if (pass->narrow) {
        uint32_t codes = 0;
        for (uint32_t code = 0; code < pass->space->palette.count; code++)
            codes |= (uint32_t)!cw_numbers_equal(output->value, pass->space->palette.values[code], tolerance) << code;
        const uint64_t *different = pass->changed_codes;
        cw_narrow_select(pass->block, codes, pass->changed_codes);
        for (size_t word = 0, words = words_of(pass); word < words; word++)
            cells[word] &= different[word];
        return;
    }
    const double *reference = pass->reference + output->port * pass->plane_size;
    const cw_masked_word *end = pass->listed_words + list_words(pass, cells, cells);
    for (const cw_masked_word *each = pass->listed_words; each < end; each++)
        cells[each->word] =
            pass->operations.changed_by(reference + each->word * CW_WORD_BITS, each->mask, output->value, tolerance);
}

/* An event of its own spares the outbox a copy. */
static double *compose_for_self(const cw_pass *pass, int64_t delay, size_t doubles)
{
    const cw_event_address self = {delay, pass->node->number, CW_TRANSITION_PHASE, CW_INTERNAL_EVENT};
    return doubles ? cw_compose_event(pass->node->context, self, doubles * sizeof(double)) : NULL;
}

static double *write_entry(double *room, cw_masked_word word, size_t count, uint32_t port, cw_entry_kind kind)
{
    const cw_entry entry = {(uint32_t)word.word, (uint16_t)count, (uint8_t)port, (uint8_t)kind};
    memcpy(room, &entry, sizeof entry);
    memcpy(room + 1, &word.mask, sizeof word.mask);
    return room + 2;
}

/* ---- Transport delay ---- */

/* An entry covers a stretch of words that has no long gap. Returns the doubles that all take; `room` may be NULL. */
CW_WIDE_LOOPS static size_t write_alike(const cw_pass *pass, const cw_constant_output *output, const uint64_t *cells,
                                        double *room)
{
    const size_t words = words_of(pass);
    size_t used = 0;
    for (size_t first = 0, end; first<words; first = end> first ? end : first + CW_WORDS_AT_ONCE) {
        for (end = first; end < words && end - first < LONGEST_STRETCH && !cw_is_empty(cells + end, CW_WORDS_AT_ONCE);)
            end += CW_WORDS_AT_ONCE;
        const size_t count = (end < words ? end : words) - first;
        if (count && room) {
            const cw_masked_word head = {first, cw_bits_of(output->value)};
            memcpy(write_entry(room + used, head, count, output->port, CW_ENTRY_ALIKE), cells + first,
                   count * sizeof *cells);
        }
        used += count ? 2 + count : 0;
    }
    return used;
}

static void post_constant(cw_pass *pass, const cw_constant_output *output, const uint64_t *cells)
{
    const int64_t delay = output->delay * CW_MILLISECOND;
    double *room = compose_for_self(pass, delay, write_alike(pass, output, cells, NULL)), values[CW_WORD_BITS];
    if (room)
        write_alike(pass, output, cells, room);
    for (size_t i = 0; i < CW_WORD_BITS; i++)
        values[i] = output->value;
    cw_update_halos_by_words(pass, delay, output->port, pass->listed_words, cw_list_edge_words(pass, cells), values, 0);
}

CW_WIDE_LOOPS static void post_words(cw_pass *pass, int64_t delay, uint32_t port, size_t count)
{
    const cw_masked_word *words = pass->listed_words;
    size_t doubles = 0;
    for (size_t i = 0; i < count; i++)
        doubles += 2 + (cw_bit_count(words[i].mask) < FULL_WORD_CHANGES ? cw_bit_count(words[i].mask) : CW_WORD_BITS);
    double *room = compose_for_self(pass, delay, doubles);
    for (size_t i = 0; room && i < count; i++) {
        const size_t changes = cw_bit_count(words[i].mask);
        const double *next = next_on(pass, port, words[i].word);
        if (changes < FULL_WORD_CHANGES) {
            room = write_entry(room, words[i], changes, port, CW_ENTRY_WORD);
            pass->operations.pack(room, words[i].mask, next);
            room += changes;
            continue;
        }
        room = write_entry(room, words[i], CW_WORD_BITS, port, CW_ENTRY_FULL_WORD);
        /* What the sweep left at the other cells must not reach a checkpoint. */
        memcpy(room, next, CW_WORD_BITS * sizeof *room);
        CW_FOR_EACH_BIT (unchanged, 0, ~words[i].mask)
            room[unchanged] = 0;
        room += CW_WORD_BITS;
    }
    cw_update_halos_by_words(pass, delay, port, words, count, next_on(pass, port, 0), CW_WORD_BITS);
}

/* ---- Inertial delay ---- */

static void take_latest(cw_pass *pass, cw_masked_word cells)
{
    uint64_t counted = 0;
    for (uint32_t port = 0; port < pass->space->port_count; port++) {
        const uint64_t mask = changed_on(pass, port)[cells.word] & cells.mask;
        if (!mask)
            continue;
        if (pass->saving)
            cw_save_word(pass, pass->space->planes.latest + port, cells.word, mask, !counted++);
        pass->operations.blend(pass->reference + port * pass->plane_size + cells.word * CW_WORD_BITS, mask,
                               next_on(pass, port, cells.word));
    }
}

/* As cw_set_timer for each cell. Returns those whose timers it has started. */
static uint64_t set_timers(cw_pass *pass, cw_masked_word cells, int64_t delay)
{
    const int64_t now = pass->node->now.ns, due = now + delay;
    double *timers = cw_block_value(pass->block, pass->space->planes.timer, cells.word * CW_WORD_BITS), due_bits;
    const uint64_t running = pass->operations.bits_within(timers, cells.mask, now + 1, CW_NEVER);
    const uint64_t started = cells.mask & ~(running ? pass->operations.bits_within(timers, running, due, due) : 0);
    const uint64_t shown = cells.mask & ~pass->space->layout.core[cells.word];
    CW_FOR_EACH_BIT (place, cells.word, pass->node->saving ? running & started : 0)
        cw_replace_timer(pass->node->context, timers + place % CW_WORD_BITS, cw_timer_of(pass, place));
    CW_FOR_EACH_BIT (place, cells.word, shown)
        cw_show_latest(pass, place,
                       (running & started) >> place % CW_WORD_BITS & 1 ? cw_timer_of(pass, place) - now : 0, delay);
    if (pass->saving)
        cw_save_word(pass, pass->space->planes.timer, cells.word, started, false);
    memcpy(&due_bits, &due, sizeof due);
    pass->operations.fill(timers, started, due_bits);
    return started;
}

static void start_timers(cw_pass *pass, int64_t delay, const uint64_t *timed)
{
    uint64_t *any = changed_on(pass, 0);
    if (pass->space->port_count > 1) {
        any = memcpy(pass->space->scratch_set, any, words_of(pass) * sizeof *any);
        for (uint32_t port = 1; port < pass->space->port_count; port++)
            for (size_t word = 0; word < words_of(pass); word++)
                any[word] |= changed_on(pass, port)[word];
    }
    const size_t count = list_words(pass, any, timed);
    cw_masked_word *words = pass->listed_words;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        take_latest(pass, words[i]);
        words[kept] = (cw_masked_word){words[i].word, set_timers(pass, words[i], delay)};
        kept += words[kept].mask != 0;
    }
    double *room = compose_for_self(pass, delay, 2 * kept);
    for (size_t i = 0; room && i < kept; i++)
        room = write_entry(room, words[i], 0, 0, CW_ENTRY_TIMERS);
}

/* ---- Cell by cell ---- */

/* In the order of their places, whatever their classes. */
static void schedule_cells(cw_pass *pass, const cw_sweep_results *results, bool only_varying)
{
    const cw_frame *frame = &pass->frame;
    const size_t words = words_of(pass);
    const uint32_t ports = pass->space->port_count;
    for (size_t word = 0; word < words; word++) {
        uint64_t mask = 0;
        for (uint32_t port = 0; port < ports; port++)
            mask |= changed_on(pass, port)[word];
        CW_FOR_EACH_BIT (place, word, mask) {
            uint32_t delay = 0;
            while (!cw_has(frame->timed + delay * frame->set_stride, place))
                delay++;
            const bool varies = results->delays[delay] == CW_VARYING_DELAY;
            if (only_varying && !varies)
                continue;
            const int64_t ns = (varies ? (int64_t)frame->delays[place] : results->delays[delay]) * CW_MILLISECOND;
            for (uint32_t port = 0; port < ports; port++)
                if (cw_has(changed_on(pass, port), place))
                    cw_schedule_change(pass, place, port, next_on(pass, port, 0) + place, ns);
            cw_finish_changes(pass, place);
        }
    }
}

static void add_to_computed(cw_pass *pass, const cw_constant_output *output, const uint64_t *cells)
{
    const cw_masked_word *end = pass->listed_words + list_words(pass, cells, cells);
    for (const cw_masked_word *each = pass->listed_words; each < end; each++) {
        pass->operations.fill(next_on(pass, output->port, each->word), each->mask, output->value);
        changed_on(pass, output->port)[each->word] |= each->mask;
    }
}

/* The order of the messages X follows that of the entries. Late enough, a delay could pass the end of time. */
static bool may_go_by_words(const cw_pass *pass)
{
    return !pass->block->linked && !cw_is_logged(pass->node, 'X') && pass->node->now.ns < CW_NEVER / 2;
}

CW_WIDE_LOOPS void cw_schedule_swept(cw_pass *pass, const cw_sweep_results *results)
{
    const bool by_words = may_go_by_words(pass);
    bool computed = results->computes, varying = false;
    for (uint32_t i = 0; i < results->constant_count; i++) {
        const cw_constant_output *output = &results->constants[i];
        uint64_t *cells = pass->frame.fired + i * pass->frame.set_stride;
        if (cw_is_empty(cells, words_of(pass)))
            continue;
        keep_changes(pass, output, cells);
        if (by_words && !pass->inertial) {
            post_constant(pass, output, cells);
        } else {
            add_to_computed(pass, output, cells);
            computed = true;
        }
        memset(cells, 0, words_of(pass) * sizeof *cells);
    }
    if (!computed)
        return;
    for (uint32_t i = 0; by_words && i < results->delay_count; i++) {
        const uint64_t *timed = pass->frame.timed + i * pass->frame.set_stride;
        const int64_t delay = results->delays[i] * CW_MILLISECOND;
        if (results->delays[i] == CW_VARYING_DELAY)
            varying = true;
        else if (pass->inertial)
            start_timers(pass, delay, timed);
        else
            for (uint32_t port = 0; port < pass->space->port_count; port++)
                post_words(pass, delay, port, list_words(pass, changed_on(pass, port), timed));
    }
    if (varying || !by_words)
        schedule_cells(pass, results, by_words);
    memset(pass->frame.changed, 0, pass->space->port_count * (size_t)pass->frame.set_stride * sizeof(uint64_t));
}
