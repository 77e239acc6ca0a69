#include "cli/lab/study/plan.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli/engine/settings.h"
#include "cli/lab/measure/words.h"

enum { MOST_COMBINATIONS = 1000 };

const axis_description axes[AXES] = {
    [AXIS_SYNC] = {"sync", false},
    [AXIS_STATE_SAVING] = {"state-saving", false},
    [AXIS_CANCELLATION] = {"cancellation", false},
    [AXIS_WINDOW] = {"window", true},
    [AXIS_GVT_PERIOD] = {"gvt-period", true},
    [AXIS_SAFE_SLICES] = {"safe-slices", true},
    [AXIS_THROTTLE] = {"throttle", true},
    [AXIS_GVT] = {"gvt", true},
    [AXIS_ROUTING] = {"routing", false},
    [AXIS_SCHEDULER] = {"scheduler", false},
    [AXIS_PARTITION] = {"partition", false},
    [AXIS_BLOCK] = {"block", true},
    [AXIS_RULES] = {"rules", false},
    [AXIS_EMULATE] = {"emulate", true},
};

static bool is(const char *value, const char *word)
{
    return value && !strcmp(value, word);
}

static bool applies_under(axis which, const char *sync)
{
    return which == AXIS_EMULATE ? !is(sync, "sequential") : mode_uses_option(sync, axes[which].name);
}

static bool add_option(json_t *words, const char *name, const char *value)
{
    return !json_array_append_new(words, json_sprintf("--%s", name)) && (!*value || words_add(words, value));
}

static bool is_own(const option *asked, const option_group *const *own)
{
    for (; *own; own++)
        for (const option *each = (*own)->options; each->name; each++)
            if (each == asked)
                return true;
    return false;
}

static bool is_axis(const char *name)
{
    for (axis each = 0; each < AXES; each++)
        if (is(name, axes[each].name))
            return true;
    return false;
}

static bool read_command(study_plan *plan, const arguments *given, const option_group *const *own, cw_error *error)
{
    const char *model = option_nth(given, NULL, 0);
    if (!model)
        return cw_error_set(error, "name the model to study: a .ma file, phold or devstone");
    plan->command = json_array();
    bool ok = (is(model, "phold") || is(model, "devstone") || words_add(plan->command, "run")) &&
              words_add(plan->command, model);
    for (const given_argument *each = given->given; ok && each < given->given + given->count; each++)
        if (each->option && !is_own(each->option, own) && !is_axis(each->option->name))
            ok = add_option(plan->command, each->option->name, each->value);
    for (size_t i = 1; ok && option_nth(given, NULL, i); i++)
        ok = words_add(plan->command, option_nth(given, NULL, i));
    if (words_option(plan->command, "--stats"))
        return cw_error_set(error, "leave out --stats, which study adds itself");
    return ok || cw_error_set(error, "out of memory");
}

static bool applies_to_some(const study_plan *plan, axis which)
{
    const json_t *modes = plan->lists[AXIS_SYNC];
    bool some = !modes;
    for (size_t i = 0; word_at(modes, i); i++)
        some = some || applies_under(which, word_at(modes, i));
    return some;
}

/* Without --sync, a list of routing schemes makes every combination conservative. */
static bool imply_mode(study_plan *plan, const arguments *given)
{
    return plan->lists[AXIS_SYNC] || !option_text(given, "routing") ||
           (plan->lists[AXIS_SYNC] = json_pack("[s]", "conservative"));
}

static bool read_lists(study_plan *plan, const arguments *given, cw_error *error)
{
    for (axis each = 0; each < AXES; each++) {
        const char *list = option_text(given, axes[each].name);
        if (list && !(plan->lists[each] = words_of_list(list, error)))
            return cw_error_set(error, "--%s: %s", axes[each].name, error->message);
        if (!imply_mode(plan, given))
            return cw_error_set(error, "out of memory");
        if (list && !applies_to_some(plan, each))
            return cw_error_set(error, "--%s means nothing under --sync %s", axes[each].name,
                                option_text(given, "sync") ? option_text(given, "sync")
                                                           : "conservative, which --routing implies");
    }
    const json_t *throttles = plan->lists[AXIS_THROTTLE];
    if (plan->lists[AXIS_WINDOW] && throttles && !words_contain(throttles, "adaptive"))
        return cw_error_set(error, "--window means nothing beside a --throttle other than adaptive");
    const char *ranks = option_text(given, "ranks");
    return (plan->ranks = ranks_of_list(ranks ? ranks : "1", error)) ||
           cw_error_set(error, "--ranks: %s", error->message);
}

/* Picks a mode under which the options mean something, or drops those that mean nothing under the given one. */
static void settle_mode(combination *candidate)
{
    const char **values = candidate->values;
    bool parallel = candidate->measured.ranks > 1;
    for (axis each = 0; each < AXES; each++)
        parallel = parallel || (values[each] && !applies_under(each, "sequential"));
    if (!values[AXIS_SYNC])
        values[AXIS_SYNC] = parallel ? "optimistic" : "sequential";
    for (axis each = 0; each < AXES; each++)
        if (!applies_under(each, values[AXIS_SYNC]))
            values[each] = NULL;
    if (values[AXIS_THROTTLE] && !is(values[AXIS_THROTTLE], "adaptive"))
        values[AXIS_WINDOW] = NULL;
    if (is(values[AXIS_SYNC], "sequential") || values[AXIS_EMULATE])
        candidate->measured.ranks = 1;
}

static bool is_planned(const study_plan *plan, const combination *candidate)
{
    for (const combination *other = plan->combinations; other < plan->combinations + plan->count; other++) {
        bool same = other->measured.ranks == candidate->measured.ranks;
        for (axis each = 0; each < AXES; each++)
            same = same &&
                   (other->values[each] ? is(candidate->values[each], other->values[each]) : !candidate->values[each]);
        if (same)
            return true;
    }
    return false;
}

/* The mode, and whatever varies. */
static void write_label(combination *added, const study_plan *plan)
{
    FILE *label = fmemopen(added->variant, sizeof added->variant - 1, "w");
    if (!label)
        return;
    fputs(added->values[AXIS_SYNC], label);
    for (axis each = AXIS_SYNC + 1; each < AXIS_EMULATE; each++)
        if (added->values[each] && json_array_size(plan->lists[each]) > 1)
            fprintf(label, ", %s%s%s", axes[each].named_in_label ? axes[each].name : "",
                    axes[each].named_in_label ? " " : "", added->values[each]);
    fclose(label);
    if (added->values[AXIS_EMULATE])
        snprintf(added->label, sizeof added->label, "%s, emulate %.16s", added->variant, added->values[AXIS_EMULATE]);
    else
        snprintf(added->label, sizeof added->label, "%s, %" PRIu32 " rank%s", added->variant, added->measured.ranks,
                 added->measured.ranks == 1 ? "" : "s");
}

/* The options of an emulated network are refused without one. */
static bool describes_network(const char *word)
{
    for (const option *each = emulation_options.options; each->name; each++)
        if (!strncmp(word, "--", 2) && is(word + 2, each->name))
            return true;
    return false;
}

static bool write_words(combination *added, const study_plan *plan)
{
    json_t *words = added->measured.words = json_array();
    const bool leaves_network = plan->lists[AXIS_EMULATE] && !added->values[AXIS_EMULATE];
    bool ok = true;
    for (size_t i = 0; ok && word_at(plan->command, i); i++) {
        if (leaves_network && describes_network(word_at(plan->command, i)))
            i++;
        else
            ok = words_add(words, word_at(plan->command, i));
    }
    for (axis each = 0; ok && each < AXES; each++)
        ok = !added->values[each] || add_option(words, axes[each].name, added->values[each]);
    return ok;
}

static bool add_combination(study_plan *plan, combination *candidate, cw_error *error)
{
    settle_mode(candidate);
    if (is_planned(plan, candidate))
        return true;
    combination *added = &plan->combinations[plan->count++];
    *added = *candidate;
    write_label(added, plan);
    return write_words(added, plan) || cw_error_set(error, "out of memory");
}

/* The number is read as one digit for each list, the ranks first. */
static combination numbered(const study_plan *plan, size_t number)
{
    combination chosen = {0};
    for (axis each = AXES; each-- > 0;) {
        const size_t length = json_array_size(plan->lists[each]);
        if (length) {
            chosen.values[each] = word_at(plan->lists[each], number % length);
            number /= length;
        }
    }
    chosen.measured.ranks = (uint32_t)json_integer_value(json_array_get(plan->ranks, number));
    return chosen;
}

bool plan_create(study_plan *plan, const arguments *given, const option_group *const *own, cw_error *error)
{
    *plan = (study_plan){0};
    if (!read_command(plan, given, own, error) || !read_lists(plan, given, error))
        return false;
    size_t total = json_array_size(plan->ranks);
    for (axis each = 0; each < AXES && total <= MOST_COMBINATIONS; each++)
        total *= plan->lists[each] ? json_array_size(plan->lists[each]) : 1;
    if (total > MOST_COMBINATIONS)
        return cw_error_set(error, "the lists make more than %d combinations; shorten them", MOST_COMBINATIONS);
    if (!(plan->combinations = calloc(total + 1, sizeof *plan->combinations)))
        return cw_error_set(error, "out of memory");
    combination candidate = numbered(plan, 0);
    candidate.values[AXIS_SYNC] = "sequential";
    bool ok = add_combination(plan, &candidate, error);
    for (size_t number = 0; ok && number < total; number++) {
        candidate = numbered(plan, number);
        ok = add_combination(plan, &candidate, error);
    }
    return ok;
}

uint32_t combination_processors(const combination *row)
{
    return row->values[AXIS_EMULATE] ? (uint32_t)strtoul(row->values[AXIS_EMULATE], NULL, 10) : row->measured.ranks;
}

void plan_release(study_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        series_release(&plan->combinations[i].measured);
    for (axis each = 0; each < AXES; each++)
        json_decref(plan->lists[each]);
    free(plan->combinations);
    json_decref(plan->ranks);
    json_decref(plan->command);
}
