/* Samples some channels of a subject, at a bounded resolution. */
#ifndef CLI_PICTURES_CAMERA_H
#define CLI_PICTURES_CAMERA_H

#include "cli/pictures/film.h"
#include "cli/pictures/subject.h"

enum { MOST_CHANNELS = 1024 };

typedef struct {
    const subject *subject;
    int64_t step; /* it sees every step-th row and column */
    int rows, columns;
    size_t channel_count;
    channel channels[MOST_CHANNELS];
    double *values; /* channel after channel, each row-major */
    uint8_t *light; /* for each cell of a channel, if the subject has relief */
    film film;      /* on rank 0, if the camera is filming */
} camera;

/* Both take the most rows or columns to see. Call camera_release even if they fail. */
bool camera_aim_at_chosen(camera *self, const subject *seen, int64_t side, cw_error *error);
/* At every port and the chosen field, each in the same planes. */
bool camera_aim_at_all(camera *self, const subject *seen, int64_t side, cw_error *error);
/* Of one channel. */
size_t camera_cells(const camera *self);
/* Equal for cameras that see the same cells of one model. */
uint64_t camera_signature(const camera *self);
/* These two are collective. The first spoils `values`. */
void camera_read_light(camera *self);
void camera_read(camera *self);
void camera_release(camera *self);

#endif
