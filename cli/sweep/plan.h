/* The members of a sweep: each combination of the varied values, with each seed. The seed changes fastest, and the
 * first key slowest. */
#ifndef CLI_SWEEP_PLAN_H
#define CLI_SWEEP_PLAN_H

#include "cli/arguments.h"

enum { MOST_MEMBERS = 1000000, MOST_VARIED_KEYS = 20, VALUE_TEXT = 1024 };

/* A text, or the whole numbers from `first` on. */
typedef struct {
    const char *text; /* not ended by a NUL; NULL for numbers */
    size_t length;
    uint64_t first, count;
} value_run;

typedef struct {
    cw_buffer runs;
    uint64_t count;
} value_list;

typedef struct {
    char key[VALUE_TEXT];
    value_list values;
} varied_key;

typedef struct {
    value_list seeds;
    size_t key_count;
    varied_key keys[MOST_VARIED_KEYS];
    uint64_t combinations, members;
} sweep_plan;

/* A failure is a wrong call. Release the plan in either case. */
bool sweep_plan_read(sweep_plan *plan, const arguments *given, cw_error *error);
void sweep_plan_release(sweep_plan *plan);

uint64_t plan_seed(const sweep_plan *plan, uint64_t member);
uint64_t plan_combination(const sweep_plan *plan, uint64_t member);
/* The combination in which each key has its value of that index, or else its last. */
uint64_t plan_diagonal(const sweep_plan *plan, uint64_t index);
/* These two return `text`. The label reads `a=1 b=2`, and is empty if no key is varied. */
const char *plan_value(const sweep_plan *plan, uint64_t combination, size_t key, char text[VALUE_TEXT]);
const char *plan_label(const sweep_plan *plan, uint64_t combination, char text[VALUE_TEXT]);

/* The CSV fields of the varied keys, each followed by a comma. A key named like a result gets `set.` before it. */
void plan_print_keys(const sweep_plan *plan, FILE *out);
void plan_print_values(const sweep_plan *plan, uint64_t combination, FILE *out);

#endif
