/* Command lines as JSON arrays of strings. Quotes group words; nothing else is special, as no shell is involved. */
#ifndef CLI_LAB_MEASURE_WORDS_H
#define CLI_LAB_MEASURE_WORDS_H

#include <cellwarp/kernel.h>

#include <jansson.h>

/* A word that starts with # ends the line. */
json_t *words_split(const char *line, cw_error *error);
/* The items of "a,b,c", without the blanks around them. None may be empty or repeated. */
json_t *words_of_list(const char *list, cw_error *error);
/* The same for numbers of ranks, as integers. */
json_t *ranks_of_list(const char *list, cw_error *error);

/* NULL past the end. */
const char *word_at(const json_t *words, size_t index);
bool words_add(json_t *words, const char *word);
bool words_contain(const json_t *words, const char *word);
/* The last value given to `name` (with its dashes), or NULL. */
const char *words_option(const json_t *words, const char *name);

#endif
