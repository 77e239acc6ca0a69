#include "statesave/strategies.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool at_interval(const cw_save_profile *profile, uint32_t interval)
{
    return profile->slices_since_restore_point >= interval;
}

/* A slice costs save / n + rollback rate * slice * (n - 1) / 2 at interval n. That is least where
 * n^2 = 2 save / (rollback rate * slice), which is Ronngren and Ayani's rule. */
static bool at_cheapest_interval(const cw_save_profile *profile, uint32_t longest)
{
    const double n = (double)profile->slices_since_restore_point;
    const double rollback_rate = (double)(profile->rollbacks + 1) / (double)(profile->slices + 1);
    return n >= longest || n * (n + 1) * rollback_rate * profile->slice_seconds >= 2 * profile->save_seconds;
}

static cw_save_choice on_every_message(cw_save_message message, uint32_t parameter)
{
    (void)message;
    (void)parameter;
    return CW_SAVE_ALWAYS;
}

static cw_save_choice by_message_type(cw_save_message message, uint32_t parameter)
{
    (void)parameter;
    return message.changes_state ? CW_SAVE_ALWAYS : CW_SAVE_NEVER;
}

static cw_save_choice on_first_change(cw_save_message message, uint32_t parameter)
{
    (void)parameter;
    return message.changes_state ? CW_SAVE_FIRST_CHANGE : CW_SAVE_NEVER;
}

static const cw_strategy delta = {"delta", 0, false, at_interval, by_message_type};
static const cw_strategy reverse = {"reverse", 0, false, at_interval, by_message_type};

cw_undo_method cw_undo_method_of(const cw_strategy *strategy)
{
    return strategy == &delta ? CW_UNDO_BY_DIFFERENCE : strategy == &reverse ? CW_UNDO_BY_REVERSAL : CW_UNDO_BY_COPY;
}

const cw_strategy *const *cw_builtin_strategies(void)
{
    static const cw_strategy mtss = {"mtss", 1, false, at_interval, by_message_type};
    static const cw_strategy copy = {"copy", 0, false, at_interval, on_every_message};
    static const cw_strategy periodic = {"periodic", 8, false, at_interval, on_first_change};
    static const cw_strategy adaptive = {"adaptive", 64, true, at_cheapest_interval, on_first_change};
    static const cw_strategy *const all[] = {&mtss, &copy, &periodic, &adaptive, &delta, &reverse, NULL};
    return all;
}

static const cw_strategy *find_strategy(const cw_strategy *const *list, const char *name, size_t length)
{
    for (; list && *list; list++)
        if (strlen((*list)->name) == length && !strncmp((*list)->name, name, length))
            return *list;
    return NULL;
}

cw_saving cw_saving_named(const char *text, const cw_strategy *const *extra)
{
    const size_t length = strcspn(text, ":");
    const cw_strategy *strategy = find_strategy(cw_builtin_strategies(), text, length);
    if (!strategy)
        strategy = find_strategy(extra, text, length);
    if (!strategy)
        return (cw_saving){0};
    if (!text[length])
        return (cw_saving){strategy, strategy->default_parameter};
    const char *digits = text + length + 1;
    char *end = NULL;
    const unsigned long long parameter = strtoull(digits, &end, 10);
    if (!strategy->default_parameter || !isdigit((unsigned char)*digits) || *end || !parameter ||
        parameter > UINT32_MAX)
        return (cw_saving){0};
    return (cw_saving){strategy, (uint32_t)parameter};
}
