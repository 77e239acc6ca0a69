/* An animated PNG that loops, in which each frame holds only the pixels that changed. */
#ifndef CLI_PICTURES_IMAGE_ANIMATION_H
#define CLI_PICTURES_IMAGE_ANIMATION_H

#include "cli/output_file.h"
#include "cli/pictures/image/canvas.h"

typedef struct {
    output_file file;
    uint32_t frame_count, frames_written, sequence;
    uint16_t frames_a_second;
    cw_buffer shown, patch, encoded;
} animation;

bool animation_open(animation *self, const char *path, uint32_t frame_count, uint16_t frames_a_second, cw_error *error);
/* Comes first: what a reader of plain PNG shows in place of the animation. */
bool animation_cover(animation *self, const canvas *cover, cw_error *error);
/* All frames have the cover's size. */
bool animation_add(animation *self, const canvas *frame, cw_error *error);
/* As output_file_close. */
bool animation_close(animation *self, bool keep, cw_error *error);

#endif
