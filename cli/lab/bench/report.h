/* A suite's records for people, and for continuous integration. */
#ifndef CLI_LAB_BENCH_REPORT_H
#define CLI_LAB_BENCH_REPORT_H

#include <jansson.h>
#include <stdbool.h>

#define JUNIT_OPENING "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"cellwarp bench\""

void bench_print_table(const json_t *records, FILE *out);
bool bench_print_junit(const json_t *results, FILE *out);

#endif
