/* What was measured, where and when. */
#ifndef CLI_LAB_MEASURE_PROVENANCE_H
#define CLI_LAB_MEASURE_PROVENANCE_H

#include "cli/lab/measure/runner.h"

/* processor, cores, memory_bytes and system */
json_t *describe_machine(void);
/* version, commit, compiler and mpi of the program that made these runs */
json_t *describe_build(const series *measured);
/* UTC, in ISO 8601 */
json_t *describe_date(void);

#endif
