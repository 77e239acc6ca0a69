/* Makes all the pictures that a request asks for, from a grid that someone else moves through time. */
#ifndef CLI_PICTURES_STUDIO_H
#define CLI_PICTURES_STUDIO_H

#include "cli/logs/cell_grid.h"
#include "cli/pictures/request.h"

typedef struct studio studio;

studio *studio_create(const picture_request *request, cw_error *error);
const picture_request *studio_request(const studio *self);
/* The calls that can fail from here on are collective. What the grid points to must last until studio_finish. */
bool studio_prepare(studio *self, const cell_grid *grid, cw_world *world, cw_error *error);
/* Keeps the frames so far in the folder of a checkpoint that is about to be written, and adds to its note. */
bool studio_save(studio *self, const char *folder, cw_buffer *note, cw_error *error);
/* Before the first sample, when the grid starts from a checkpoint of time `ns`. `note` is what studio_save added, if
 * anything. */
bool studio_resume(studio *self, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error);
/* The time of which it wants to see the grid next, or CW_NEVER. */
int64_t studio_next_sample(const studio *self);
bool studio_sample(studio *self, int64_t ns, int64_t next_event_ns, cw_error *error);
bool studio_finish(studio *self, int64_t ns, cw_error *error);
void studio_destroy(studio *self);

#endif
