/* Colour ramps from light to dark, in which equal steps of value look like equal steps of colour. */
#ifndef CLI_PICTURES_COLOUR_RAMP_H
#define CLI_PICTURES_COLOUR_RAMP_H

#include <stdint.h>

typedef struct {
    uint8_t red, green, blue;
} rgb;

typedef enum { RAMP_HEAT, RAMP_WATER, RAMP_GREY } ramp_kind;

/* In the order of ramp_kind, then NULL. */
extern const char *const ramp_names[];

/* `along` runs from 0 to 1. */
rgb ramp_colour(ramp_kind ramp, double along);

#endif
