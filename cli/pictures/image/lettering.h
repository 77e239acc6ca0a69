/* Text on a canvas, in a small stroke font, so that a picture needs no font installed and is the same everywhere. */
#ifndef CLI_PICTURES_IMAGE_LETTERING_H
#define CLI_PICTURES_IMAGE_LETTERING_H

#include "cli/pictures/image/canvas.h"

/* Both in pixels; the height is that of a digit. */
enum { LETTER_WIDTH = 10, LETTER_HEIGHT = 11 };

/* Letters come out in lower case, and what the font lacks as `?`. What falls off the canvas is cut. */
void lettering_draw(const canvas *target, int left, int top, const char *text, rgb ink);

#endif
