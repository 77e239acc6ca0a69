/* The command line: tables of options, and typed access to what was given. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include <cellwarp/kernel.h>

#include <stdio.h>

typedef struct {
    const char *name;     /* without the dashes */
    char letter;          /* or 0 */
    const char *argument; /* what help calls its value; NULL for a switch */
    const char *help;     /* it ends in "repeatable" if every value counts */
} option;

typedef struct {
    const char *title;
    const option *options; /* ended by one with no name */
} option_group;

typedef struct {
    const option *option; /* NULL for an operand */
    const char *value;
    bool by_letter;
} given_argument;

typedef struct {
    given_argument *given;
    size_t count;
} arguments;

/* `groups` is NULL-ended. */
bool arguments_parse(arguments *parsed, const option_group *const *groups, int count, char **words, cw_error *error);
void arguments_release(arguments *parsed);
/* Warns of each value that is dropped because its option is given again. */
void arguments_warn_of_repeats(const arguments *parsed);
void options_print(const option_group *const *groups, FILE *out);

/* The value of an option, "" for a switch, or NULL. Of repeated letters the first counts, as in CD++; of repeated long
 * names the last. */
const char *option_text(const arguments *parsed, const char *name);
/* The index-th value of a repeatable option, or with a NULL name the index-th operand; NULL past the end. */
const char *option_nth(const arguments *parsed, const char *name, size_t index);

/* These leave `value` alone when the option is absent. */
bool option_integer(const arguments *parsed, const char *name, uint64_t least, uint64_t most, uint64_t *value,
                    cw_error *error);
bool option_number(const arguments *parsed, const char *name, double least, double most, double *value,
                   cw_error *error);
bool option_time(const arguments *parsed, const char *name, int64_t *ns, cw_error *error);
/* A time above 0. */
bool option_interval(const arguments *parsed, const char *name, int64_t *ns, cw_error *error);
/* A number with an optional K, M, G or T, in powers of 1024. */
bool option_bytes(const arguments *parsed, const char *name, uint64_t *bytes, cw_error *error);
/* The index of the value in the NULL-ended `choices`. */
bool option_choice(const arguments *parsed, const char *name, const char *const *choices, int *index, cw_error *error);

#endif
