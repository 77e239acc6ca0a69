/* Reads positions and ranges of cells. Each reader skips blanks first, and stops after what it reads. */
#ifndef CELLDEVS_FORMAT_TEXT_POSITIONS_H
#define CELLDEVS_FORMAT_TEXT_POSITIONS_H

#include "celldevs/format/text/cursor.h"
#include "celldevs/space/setup.h"

/* `(i,j,...)`, with up to CW_MAX_DIMENSIONS numbers. As in CD++, a comma may follow the last. */
bool cw_read_coordinates(cw_cursor *cursor, int64_t *coordinates, uint32_t *count, cw_error *error);
bool cw_read_position(cw_cursor *cursor, uint32_t dimensions, int64_t *position, cw_error *error);
/* A position, or two with dots between them. A coordinate that runs backwards keeps only its second end. */
bool cw_read_range(cw_cursor *cursor, uint32_t dimensions, cw_box *range, const cw_warnings *warnings, cw_error *error);
/* Skips what is left of a position's word, up to one of `stops`, and warns if that hides another position. */
void cw_finish_position(cw_cursor *cursor, const char *stops, const cw_warnings *warnings);

bool cw_is_inside(const cw_space_type *space, const int64_t *position);
bool cw_range_is_inside(const cw_space_type *space, const cw_box *range);
uint64_t cw_cell_count(const cw_space_type *space);

#endif
