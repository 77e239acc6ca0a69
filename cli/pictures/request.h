/* The options that ask for pictures and say how they look. */
#ifndef CLI_PICTURES_REQUEST_H
#define CLI_PICTURES_REQUEST_H

#include <cellwarp/devs.h>

#include "cli/arguments.h"
#include "cli/pictures/colour/scale.h"
#include "cli/run/recorder.h"

/* The name of the field that holds the time of each cell's first change. */
#define FIRST_CHANGE "first-change"

/* An absent option leaves its field zero. */
typedef struct {
    const char *picture, *frames, *animation, *page;
    const char *space, *port, *relief, *palette;
    int64_t interval;
    uint32_t plane_coordinates;
    int64_t plane[CW_MAX_DIMENSIONS];
    scale_wishes colours;
    uint64_t side, frames_a_second;
    bool bare;
} picture_request;

bool picture_request_read(picture_request *request, const arguments *given, cw_error *error);
/* After all other claims. */
bool picture_request_claim(const picture_request *request, file_claims *claims, cw_error *error);
bool picture_request_is_empty(const picture_request *request);

#endif
