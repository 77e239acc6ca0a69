/* Suite files: a line for each model, with its name, its numbers of ranks and its command. */
#ifndef CLI_LAB_BENCH_SUITE_H
#define CLI_LAB_BENCH_SUITE_H

#include <cellwarp/kernel.h>

#include <jansson.h>

/* An array of {name, ranks, arguments}, with one entry for each number of ranks. */
json_t *suite_read(const char *path, cw_error *error);
/* The entry, of a suite or of results, with the name and ranks of `wanted`; or NULL. */
json_t *suite_find(const json_t *entries, const json_t *wanted);

const char *entry_name(const json_t *entry);
uint32_t entry_ranks(const json_t *entry);

#endif
