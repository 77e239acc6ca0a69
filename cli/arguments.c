#include "cli/arguments.h"

#include <cellwarp/celldevs.h>

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_OPTIONS = 256, HELP_COLUMN = 32, HELP_WIDTH = 110 };

static const option *find_option(const option_group *const *groups, char letter, const char *name)
{
    for (; *groups; groups++)
        for (const option *each = (*groups)->options; each->name; each++)
            if (name ? !strcmp(each->name, name) : each->letter == letter)
                return each;
    return NULL;
}

static bool refuse_unknown(const option_group *const *groups, const char *name, cw_error *error)
{
    const char *names[MOST_OPTIONS + 1] = {0};
    size_t count = 0;
    for (; *groups; groups++)
        for (const option *each = (*groups)->options; each->name && count < MOST_OPTIONS; each++)
            names[count++] = each->name;
    const char *nearest = cw_nearest_name(name, names);
    if (nearest)
        return cw_error_set(error, "unknown option --%s; did you mean --%s?", name, nearest);
    return cw_error_set(error, "unknown option --%s", name);
}

/* Reads one option word, leaving the value NULL if it is in the next word. */
static bool read_option(const option_group *const *groups, const char *word, given_argument *given, cw_error *error)
{
    given->by_letter = word[1] != '-';
    if (given->by_letter) {
        given->option = find_option(groups, word[1], NULL);
        given->value = word[2] ? word + 2 : NULL;
        if (!given->option)
            return cw_error_set(error, "unknown option -%c", word[1]);
    } else {
        const size_t length = strcspn(word + 2, "=");
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)length, word + 2);
        given->option = find_option(groups, 0, name);
        given->value = word[2 + length] ? word + 3 + length : NULL;
        if (!given->option)
            return refuse_unknown(groups, name, error);
    }
    if (given->option->argument)
        return true;
    if (given->value)
        return cw_error_set(error, "'%s': --%s takes no value", word, given->option->name);
    given->value = "";
    return true;
}

bool arguments_parse(arguments *parsed, const option_group *const *groups, int count, char **words, cw_error *error)
{
    *parsed = (arguments){.given = calloc((size_t)count + 1, sizeof *parsed->given)};
    if (!parsed->given)
        return cw_error_set(error, "out of memory");
    bool only_operands = false;
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        if (!only_operands && !strcmp(word, "--")) {
            only_operands = true;
            continue;
        }
        given_argument given = {.value = word};
        if (!only_operands && word[0] == '-' && word[1] && !read_option(groups, word, &given, error))
            return false;
        if (!given.value && i + 1 < count)
            given.value = words[++i];
        if (given.option && given.option->argument && (!given.value || !*given.value))
            return cw_error_set(error, "%s needs a value: %s", word, given.option->argument);
        parsed->given[parsed->count++] = given;
    }
    return true;
}

void arguments_release(arguments *parsed)
{
    free(parsed->given);
}

static void print_wrapped(const char *text, int column, FILE *out)
{
    while (*text) {
        const int length = (int)strcspn(text, " ");
        if (column + length > HELP_WIDTH) {
            fputc('\n', out);
            column = 0;
        }
        column += fprintf(out, "%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, text);
        text += length + (text[length] == ' ');
    }
    fputc('\n', out);
}

void options_print(const option_group *const *groups, FILE *out)
{
    for (; *groups; groups++) {
        fprintf(out, "\n%s:\n", (*groups)->title);
        for (const option *each = (*groups)->options; each->name; each++) {
            int column = each->letter ? fprintf(out, "  -%c, ", each->letter) : fprintf(out, "      ");
            column += fprintf(out, "--%s %s", each->name, each->argument ? each->argument : "");
            print_wrapped(each->help, column, out);
        }
    }
}

static bool is_named(const given_argument *given, const char *name)
{
    return name ? given->option && !strcmp(given->option->name, name) : !given->option;
}

const char *option_text(const arguments *parsed, const char *name)
{
    const char *value = NULL;
    for (size_t i = 0; i < parsed->count; i++)
        if (is_named(&parsed->given[i], name) && !(value && parsed->given[i].by_letter))
            value = parsed->given[i].value;
    return value;
}

void arguments_warn_of_repeats(const arguments *parsed)
{
    for (const given_argument *each = parsed->given; each < parsed->given + parsed->count; each++) {
        if (!each->option || strstr(each->option->help, "repeatable"))
            continue;
        const char *counted = option_text(parsed, each->option->name);
        if (strcmp(counted, each->value) != 0)
            fprintf(stderr, "cellwarp: warning: --%s takes one value, so '%s' is ignored and '%s' is used\n",
                    each->option->name, each->value, counted);
    }
}

const char *option_nth(const arguments *parsed, const char *name, size_t index)
{
    for (size_t i = 0; i < parsed->count; i++)
        if (is_named(&parsed->given[i], name) && index-- == 0)
            return parsed->given[i].value;
    return NULL;
}

bool option_integer(const arguments *parsed, const char *name, uint64_t least, uint64_t most, uint64_t *value,
                    cw_error *error)
{
    const char *text = option_text(parsed, name);
    if (!text)
        return true;
    char *end = NULL;
    errno = 0;
    const uint64_t number = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || errno || number < least || number > most)
        return cw_error_set(error, "--%s: '%s' is not a whole number from %" PRIu64 " to %" PRIu64, name, text, least,
                            most);
    *value = number;
    return true;
}

bool option_number(const arguments *parsed, const char *name, double least, double most, double *value, cw_error *error)
{
    const char *text = option_text(parsed, name);
    if (!text)
        return true;
    char *end = NULL;
    const double number = strtod(text, &end);
    if (*end == ',')
        return cw_error_set(error, "--%s: '%s' has a comma; write a decimal point", name, text);
    if (*end || !(number >= least && number <= most))
        return cw_error_set(error, "--%s: '%s' is not a number from %g to %g", name, text, least, most);
    *value = number;
    return true;
}

bool option_time(const arguments *parsed, const char *name, int64_t *ns, cw_error *error)
{
    const char *text = option_text(parsed, name);
    return !text || cw_time_parse(text, ns, error) || cw_error_set(error, "--%s: %s", name, error->message);
}

bool option_interval(const arguments *parsed, const char *name, int64_t *ns, cw_error *error)
{
    return option_time(parsed, name, ns, error) &&
           (!option_text(parsed, name) || *ns > 0 || cw_error_set(error, "--%s must be more than 0", name));
}

bool option_bytes(const arguments *parsed, const char *name, uint64_t *bytes, cw_error *error)
{
    static const char units[] = "KMGT";
    const char *text = option_text(parsed, name);
    if (!text)
        return true;
    char *end = NULL;
    double number = strtod(text, &end);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        number *= (double)(UINT64_C(1) << (10 * (unit - units + 1)));
        end++;
    }
    if ((*end && strcasecmp(end, "b") != 0 && strcasecmp(end, "ib") != 0) || !(number >= 1 && number < 0x1p63))
        return cw_error_set(error, "--%s: '%s' is not a size such as 512M or 2G", name, text);
    *bytes = (uint64_t)number;
    return true;
}

bool option_choice(const arguments *parsed, const char *name, const char *const *choices, int *index, cw_error *error)
{
    const char *text = option_text(parsed, name);
    if (!text)
        return true;
    for (int i = 0; choices[i]; i++) {
        if (!strcmp(text, choices[i])) {
            *index = i;
            return true;
        }
    }
    cw_error_set(error, "--%s: unknown value '%s'; choose from %s", name, text, choices[0]);
    for (int i = 1; choices[i]; i++)
        cw_error_set(error, "%s, %s", error->message, choices[i]);
    return false;
}
