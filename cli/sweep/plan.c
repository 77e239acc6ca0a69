#include "cli/sweep/plan.h"

#include <cellwarp/output.h>

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

#define DIGITS "0123456789"

static bool refuse_size(cw_error *error)
{
    return cw_error_set(error, "this sweep would have over %d members, which is the most; split it", MOST_MEMBERS);
}

/* Up to a comma that is not inside brackets, as that of a position or a tuple is. */
static size_t item_length(const char *text)
{
    size_t length = 0;
    for (int depth = 0; text[length] && (depth > 0 || text[length] != ','); length++)
        depth += (strchr("([", text[length]) != NULL) - (strchr(")]", text[length]) != NULL);
    return length;
}

/* Reads N or A..B, and leaves `run` alone if it is neither. */
static bool read_numbers(const char *what, value_run *run, bool takes_single, cw_error *error)
{
    const char *text = run->text;
    const size_t low = strspn(text, DIGITS);
    const bool is_range = low && !strncmp(text + low, "..", 2);
    const size_t high = is_range ? strspn(text + low + 2, DIGITS) : 0;
    if (is_range ? !high || low + 2 + high != run->length : !takes_single || low != run->length)
        return true;
    errno = 0;
    const uint64_t first = strtoull(text, NULL, 10), last = is_range ? strtoull(text + low + 2, NULL, 10) : first;
    if (errno)
        return cw_error_set(error, "%s: '%.*s' is too large", what, (int)run->length, text);
    if (last < first)
        return cw_error_set(error, "%s: the range '%.*s' runs backward; write the smaller end first", what,
                            (int)run->length, text);
    *run = (value_run){.first = first, .count = last - first + 1};
    return last - first < MOST_MEMBERS || refuse_size(error);
}

static bool overlap(const value_run *a, const value_run *b)
{
    if (a->text || b->text)
        return a->text && b->text && a->length == b->length && !strncmp(a->text, b->text, a->length);
    return a->first - b->first < b->count || b->first - a->first < a->count;
}

static bool check_item(const char *what, const value_run *run, bool only_numbers, cw_error *error)
{
    if (!run->text)
        return true;
    const char *dots = memmem(run->text, run->length, "..", 2);
    const bool looks_like_range = dots && strspn(run->text, DIGITS ".+-") >= run->length;
    if (only_numbers || looks_like_range)
        return cw_error_set(error, "%s: '%.*s' is not %sa range of whole numbers from 0, such as 1..100", what,
                            (int)run->length, run->text, only_numbers ? "a whole number, or " : "");
    return run->length < VALUE_TEXT || cw_error_set(error, "%s: a value is too long", what);
}

static bool read_list(value_list *list, const char *what, const char *text, bool only_numbers, cw_error *error)
{
    do {
        text += strspn(text, " ");
        const char *const item = text;
        value_run run = {item, item_length(item), .count = 1};
        text += run.length;
        while (run.length && item[run.length - 1] == ' ')
            run.length--;
        const int length = (int)run.length;
        if (!length)
            return cw_error_set(error, "%s has an empty value", what);
        if (!read_numbers(what, &run, only_numbers, error) || !check_item(what, &run, only_numbers, error))
            return false;
        for (size_t i = 0; i < list->runs.size / sizeof run; i++)
            if (overlap(&run, (const value_run *)list->runs.data + i))
                return cw_error_set(error, "%s: '%.*s' repeats an earlier value", what, length, item);
        if (!cw_buffer_append(&list->runs, &run, sizeof run))
            return cw_error_set(error, "out of memory");
        list->count += run.count;
    } while (*text++);
    return list->count <= MOST_MEMBERS || refuse_size(error);
}

/* Whether two settings may name one key: `[SECTION.]KEY`, up to any `=`. */
static bool name_one_key(const char *a, const char *b)
{
    const char *a_end = strchrnul(a, '='), *a_dot = memrchr(a, '.', (size_t)(a_end - a));
    const char *b_end = strchrnul(b, '='), *b_dot = memrchr(b, '.', (size_t)(b_end - b));
    if (!a_dot || !b_dot) {
        a = a_dot ? a_dot + 1 : a;
        b = b_dot ? b_dot + 1 : b;
    }
    /* Each layer has a setting of its own. */
    const bool is_layer = a_end - a >= 5 && !strncasecmp(a_end - 5, "layer", 5);
    return a_end - a == b_end - b && !strncasecmp(a, b, (size_t)(a_end - a)) && !is_layer;
}

static bool read_key(sweep_plan *plan, const arguments *given, const char *setting, cw_error *error)
{
    const size_t length = strcspn(setting, "=");
    if (!length || !setting[length] || length >= VALUE_TEXT)
        return cw_error_set(error, "--vary takes KEY=A,B,C, not '%s'", setting);
    if (plan->key_count == MOST_VARIED_KEYS)
        return cw_error_set(error, "a sweep may vary at most %d keys", MOST_VARIED_KEYS);
    varied_key *varied = &plan->keys[plan->key_count++];
    memcpy(varied->key, setting, length);
    for (const varied_key *earlier = plan->keys; earlier < varied; earlier++)
        if (name_one_key(earlier->key, setting))
            return cw_error_set(error, "--vary names %s twice; put all its values in one list", varied->key);
    for (size_t i = 0; option_nth(given, "set", i); i++)
        if (name_one_key(option_nth(given, "set", i), setting))
            return cw_error_set(error, "both --set and --vary name %s", varied->key);
    cw_error what;
    cw_error_set(&what, "--vary %s", varied->key);
    if (!read_list(&varied->values, what.message, setting + length + 1, false, error))
        return false;
    plan->combinations *= varied->values.count;
    return plan->combinations * plan->seeds.count <= MOST_MEMBERS || refuse_size(error);
}

bool sweep_plan_read(sweep_plan *plan, const arguments *given, cw_error *error)
{
    const char *seeds = option_text(given, "seeds");
    plan->combinations = 1;
    if (!seeds && !option_text(given, "vary"))
        return cw_error_set(error, "a sweep needs --seeds, such as --seeds 1..100, or --vary KEY=A,B,C");
    bool ok = read_list(&plan->seeds, "--seeds", seeds ? seeds : "0", true, error);
    for (size_t i = 0; ok && option_nth(given, "vary", i); i++)
        ok = read_key(plan, given, option_nth(given, "vary", i), error);
    plan->members = plan->combinations * plan->seeds.count;
    return ok;
}

void sweep_plan_release(sweep_plan *plan)
{
    cw_buffer_release(&plan->seeds.runs);
    for (size_t i = 0; i < plan->key_count; i++)
        cw_buffer_release(&plan->keys[i].values.runs);
}

static value_run item_at(const value_list *list, uint64_t index)
{
    const value_run *run = list->runs.data;
    for (; index >= run->count; run++)
        index -= run->count;
    return (value_run){run->text, run->length, run->first + index, 1};
}

uint64_t plan_seed(const sweep_plan *plan, uint64_t member)
{
    return item_at(&plan->seeds, member % plan->seeds.count).first;
}

uint64_t plan_combination(const sweep_plan *plan, uint64_t member)
{
    return member / plan->seeds.count;
}

uint64_t plan_diagonal(const sweep_plan *plan, uint64_t index)
{
    uint64_t combination = 0;
    for (size_t i = 0; i < plan->key_count; i++) {
        const uint64_t count = plan->keys[i].values.count;
        combination = combination * count + (index < count ? index : count - 1);
    }
    return combination;
}

const char *plan_value(const sweep_plan *plan, uint64_t combination, size_t key, char text[VALUE_TEXT])
{
    for (size_t later = key + 1; later < plan->key_count; later++)
        combination /= plan->keys[later].values.count;
    const value_run item = item_at(&plan->keys[key].values, combination % plan->keys[key].values.count);
    if (item.text)
        snprintf(text, VALUE_TEXT, "%.*s", (int)item.length, item.text);
    else
        snprintf(text, VALUE_TEXT, "%" PRIu64, item.first);
    return text;
}

const char *plan_label(const sweep_plan *plan, uint64_t combination, char text[VALUE_TEXT])
{
    cw_error label = {""};
    for (size_t i = 0; i < plan->key_count; i++)
        cw_error_set(&label, "%s%s%s=%s", label.message, i ? " " : "", plan->keys[i].key,
                     plan_value(plan, combination, i, text));
    snprintf(text, VALUE_TEXT, "%.*s", VALUE_TEXT - 1, label.message);
    return text;
}

static bool names_a_result(const char *key)
{
    for (const char *const *name = CW_NAMES("seed", "status", "digest", "seconds", "cell_changes", "space", "port",
                                            "members", "count", "sum", "mean", "min", "max", "notes", "error");
         *name; name++) {
        const size_t length = strlen(*name);
        if (!strncmp(key, *name, length) && (!key[length] || key[length] == '_'))
            return true;
    }
    return false;
}

void plan_print_keys(const sweep_plan *plan, FILE *out)
{
    for (size_t i = 0; i < plan->key_count; i++) {
        cw_error name;
        cw_error_set(&name, "%s%s", names_a_result(plan->keys[i].key) ? "set." : "", plan->keys[i].key);
        cw_csv_text(name.message, out);
        fputc(',', out);
    }
}

void plan_print_values(const sweep_plan *plan, uint64_t combination, FILE *out)
{
    for (size_t i = 0; i < plan->key_count; i++) {
        char text[VALUE_TEXT], *end;
        (void)strtod(plan_value(plan, combination, i, text), &end);
        if (*end)
            cw_csv_text(text, out);
        else
            fputs(text, out);
        fputc(',', out);
    }
}
