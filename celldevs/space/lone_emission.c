#include "celldevs/space/lone_emission.h"

#include "celldevs/space/delays.h"
#include "celldevs/space/digest.h"
#include "celldevs/space/evaluation.h"
#include "celldevs/space/halo.h"

static inline void save_number(const cw_pass *pass, double *number, bool counted)
{
    if (pass->saving)
        cw_save_inline(pass->node->context, number, sizeof *number, counted);
}

/* As cw_schedule_change and cw_set_timer do it. */
static inline void change_inertially(cw_pass *pass, size_t place, double value, int64_t delay)
{
    cw_context *context = pass->node->context;
    double *latest = pass->reference + place, *timer = latest + pass->plane_size;
    const int64_t now = pass->frame.time_ns, due = now + delay;
    int64_t before;
    memcpy(&before, timer, sizeof before);
    save_number(pass, latest, true);
    *latest = value;
    if (due != before) {
        save_number(pass, timer, false);
        memcpy(timer, &due, sizeof due);
        if (before > now)
            cw_replace_timer(context, timer, before);
        cw_start_timer(context, timer, due);
    }
    if (cw_may_be_in_halo(pass, place))
        cw_update_halos_of_one(pass, place, before > now && due != before ? before - now : 0, delay, value);
}

static inline void evaluate(cw_pass *pass, const cw_rule_runner *runner, size_t place)
{
    cw_frame *frame = &pass->frame;
    const cw_verdict verdict = runner->evaluate(runner->code, frame, (ptrdiff_t)place);
    if (verdict == CW_RULE_FIRED && frame->output_count == 1 && !isnan(frame->delay)) {
        const double value = frame->output_values[0], reference = pass->reference[place];
        if (cw_bits_of(value) == cw_bits_of(reference) || cw_numbers_equal(value, reference, frame->tolerance))
            return;
        if (pass->inertial && frame->delay >= 1 && frame->delay < 0x1p31) {
            change_inertially(pass, place, value, (int64_t)frame->delay * CW_MILLISECOND);
            return;
        }
    }
    cw_take_verdict(pass, place, pass->block->rules, verdict);
}

static inline void emit_and_wake(cw_pass *pass, size_t emitter, double value, bool is_own)
{
    cw_tally *gain = &pass->node->gain;
    double *shown = pass->ports + emitter;
    const bool changes = cw_bits_of(*shown) != cw_bits_of(value);
    gain->internal = is_own;
    gain->changes = is_own && changes;
    if (is_own && pass->digested)
        gain->digest = cw_digest_value(cw_hash_pair(cw_node_round_hash(pass->node), 0),
                                       cw_block_cell_id(pass->block, emitter), &value, 1);
    if (changes || !is_own)
        save_number(pass, shown, is_own);
    *shown = value;

    const cw_layout *layout = &pass->space->layout;
    const cw_rule_runner runner = pass->runners[pass->block->rules];
    const uint64_t *active = pass->block->active;
    const size_t places = layout->plane_size;
    uint64_t woken = 0;
    for (const ptrdiff_t *offset = layout->distinct_offsets, *end = offset + layout->distinct_count; offset < end;
         offset++) {
        const size_t place = emitter - (size_t)*offset;
        if (place < places && cw_has(active, place)) {
            woken++;
            evaluate(pass, &runner, place);
        }
    }
    gain->external = woken;
}

static bool is_single(cw_internal_event event, cw_entry_kind kind)
{
    const size_t size = sizeof(cw_entry) + (kind == CW_ENTRY_RETRACTION ? 0 : sizeof(double));
    return event.size == size && ((const cw_entry *)event.bytes)->kind == kind;
}

static bool is_retracted(const cw_internal_event pair[2])
{
    return is_single(pair[0], CW_ENTRY_HALO) && is_single(pair[1], CW_ENTRY_RETRACTION) &&
           ((const cw_entry *)pair[0].bytes)->place == ((const cw_entry *)pair[1].bytes)->place;
}

static bool is_simple(const cw_pass *pass, const cw_mailbag *mail)
{
    const cw_node *node = pass->node;
    const cw_block *block = pass->block;
    const bool saves_plainly =
        !node->saving || (node->answers.on_change == CW_SAVE_ALWAYS && !pass->space->variable_count);
    /* So late, a delay could pass the end of time. */
    const bool is_usual_time = (uint64_t)node->now.ns - 1 < CW_NEVER / 2;
    return pass->one_number && !pass->narrow && !pass->observed && saves_plainly && is_usual_time &&
           !mail->delivery_count && !node->past_round_limit && !block->zone_count && !block->linked &&
           block->rules != CW_NO_RULES;
}

__attribute__((flatten)) bool cw_run_lone_emission(cw_pass *pass, const cw_mailbag *mail)
{
    if (mail->timer_count + mail->internal_count > 2 || !is_simple(pass, mail))
        return false;
    if (mail->timer_count + mail->internal_count == 2) {
        const bool retracted = mail->internal_count == 2 && is_retracted(mail->internals);
        if (retracted)
            cw_node_confine(pass->node, CW_NOWHERE);
        return retracted;
    }
    size_t place;
    double value;
    bool is_own = true;
    if (mail->timer_count) {
        place = (size_t)((const double *)mail->timers[0] - (pass->reference + pass->plane_size));
        value = pass->reference[place];
    } else if ((is_own = is_single(mail->internals[0], CW_ENTRY_CELL)) ||
               is_single(mail->internals[0], CW_ENTRY_HALO)) {
        const cw_entry *entry = mail->internals[0].bytes;
        place = entry->place;
        memcpy(&value, entry + 1, sizeof value);
    } else {
        return false;
    }
    pass->block->staged_is_whole = false;
    cw_node_confine(pass->node, (cw_site)place);
    emit_and_wake(pass, place, value, is_own);
    return true;
}
