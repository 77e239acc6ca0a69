/* Pixels in memory, row by row from the top. */
#ifndef CLI_PICTURES_IMAGE_CANVAS_H
#define CLI_PICTURES_IMAGE_CANVAS_H

#include <stddef.h>

#include "cli/pictures/colour/ramp.h"

typedef struct {
    int width, height;
    rgb *pixels;
} canvas;

typedef struct {
    int left, top, width, height;
} rectangle;

static inline rgb *canvas_at(const canvas *self, int x, int y)
{
    return self->pixels + (size_t)y * (size_t)self->width + (size_t)x;
}

/* The area must lie on the canvas. */
static inline void canvas_fill(const canvas *self, rectangle area, rgb colour)
{
    for (int y = area.top; y < area.top + area.height; y++)
        for (int x = area.left; x < area.left + area.width; x++)
            *canvas_at(self, x, y) = colour;
}

#endif
