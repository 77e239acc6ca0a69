/* What is wrong with a case, kept in its record as a list of {kind, message}. */
#ifndef CLI_LAB_BENCH_FINDINGS_H
#define CLI_LAB_BENCH_FINDINGS_H

#include <cellwarp/kernel.h>

#include <jansson.h>

#include "cli/lab/bench/slowdown.h"

void finding_add(json_t *record, const char *kind, const char *format, ...) CW_PRINTF(3);
/* False past the last. */
bool finding_at(const json_t *record, size_t index, const char **kind, const char **message);
size_t count_records_with_findings(const json_t *records);

/* A model must give one digest on any number of ranks. */
void find_rank_disagreement(json_t *record, const json_t *others);
/* Compares the digest, and the counters that both have. `before` may be NULL. */
void find_changes(json_t *record, const json_t *before);
void note_time_verdict(json_t *record, time_verdict verdict);

#endif
