/* What happens to each initial value and input event that is written in double precision. */
#ifndef CELLDEVS_FORMAT_DATA_INTAKE_H
#define CELLDEVS_FORMAT_DATA_INTAKE_H

#include "celldevs/format/sources.h"
#include "celldevs/format/text/values.h"
#include "celldevs/rules/program.h"

typedef struct {
    cw_sources *sources;
    const cw_program *program; /* whose literals the values will meet; NULL once that has been warned of */
    double tolerance;
    uint32_t longest_tuple;
    uint64_t hash; /* of all that was read */
} cw_intake;

/* Reads a value in the precision of the dialect. */
bool cw_intake_read(cw_intake *intake, cw_cursor *cursor, cw_written_value *value, cw_error *error);

#endif
