#ifndef CELLDEVS_OUTPUT_SERIES_SERIES_TABLE_H
#define CELLDEVS_OUTPUT_SERIES_SERIES_TABLE_H

#include <cellwarp/output.h>

/* Writes the CSV file of a series, with rows at `first_ns`, at each multiple of the interval, and at `end_ns`. */
bool cw_write_series_table(cw_series *series, int64_t first_ns, int64_t interval, int64_t end_ns, const char *path,
                           cw_error *error);

#endif
