/* What came of one member, as one run of bytes that is sent to rank 0 and stored there. */
#ifndef CLI_SWEEP_RESULT_H
#define CLI_SWEEP_RESULT_H

#include <cellwarp/output.h>

typedef enum {
    PART_TEXT,    /* the error, or else the notes; no NUL */
    PART_OUTPUTS, /* of last_output */
    PART_SERIES,  /* from cw_series_save */
    PART_MAP, /* a double for each cell, and then a byte for each that says whether it changed; not in the journal */
    RESULT_PARTS
} result_part;

typedef struct {
    char port[120];
    double value;
} last_output;

/* The parts follow, in order. */
typedef struct {
    uint64_t member, failed, digest, cell_changes;
    int64_t last_ns;
    uint64_t sizes[RESULT_PARTS];
} result_head;

/* Views into the bytes, which need not be aligned. */
typedef struct {
    result_head head;
    cw_buffer parts[RESULT_PARTS];
} member_result;

bool result_pack(const member_result *result, cw_buffer *bytes, cw_error *error);
/* The map is empty if the bytes end before it. False if they are no result. */
bool result_unpack(const cw_buffer *bytes, member_result *result);
/* Returns `text->message`. */
const char *result_text(const member_result *result, cw_error *text);
/* False past the last. */
bool result_output(const member_result *result, size_t index, last_output *output);

#endif
