#include "celldevs/output/picture/image/font.h"

#include <math.h>
#include <sys/param.h>

#include "celldevs/format/text/scan.h"

#define GRID_PIXELS (LETTER_HEIGHT / 9.0)
#define PEN_RADIUS 0.7

enum { OVERHANG = 2, DESCENT = 4 };

/* Strokes, parted by commas, through points `xy` on a grid. x runs from 0 to 6, and y from 0 at the top to 9 on the
 * baseline and on through : ; < for descenders. */
static const char *const glyphs[128] = {
    [' '] = "",
    ['%'] = "50 09,00 10 12 02 00,47 57 59 49 47",
    ['\''] = "30 32",
    ['*'] = "32 38,13 57,53 17",
    ['<'] = "52 05 58",
    ['='] = "04 54,07 57",
    ['>'] = "02 55 08",
    ['^'] = "13 30 53",
    ['('] = "40 23 27 4:",
    [')'] = "10 33 37 1:",
    ['+'] = "05 65,32 38",
    [','] = "38 39 2;",
    ['-'] = "15 55",
    ['.'] = "28 29 39 38 28",
    ['/'] = "50 1:",
    [':'] = "33 34,38 39",
    ['?'] = "01 10 40 51 53 35 36,39 39",
    ['_'] = "0: 6:",
    ['0'] = "20 30 41 53 56 48 39 29 18 06 03 11 20",
    ['1'] = "12 30 39,19 59",
    ['2'] = "01 20 30 41 52 53 09 59",
    ['3'] = "01 10 40 51 53 34 24,34 55 58 49 19 08",
    ['4'] = "49 40 06 07 67",
    ['5'] = "50 10 04 34 55 58 39 19 08",
    ['6'] = "40 20 03 07 18 29 39 58 55 44 24 05",
    ['7'] = "00 50 29",
    ['8'] = "24 03 01 10 40 51 53 34 24 06 08 19 49 58 56 34",
    ['9'] = "54 35 15 04 01 20 30 41 52 56 39 19",
    ['a'] = "13 43 54 59,56 16 07 08 19 39 58",
    ['b'] = "00 09,04 23 43 54 58 49 29 08",
    ['c'] = "54 43 13 04 08 19 49 58",
    ['d'] = "50 59,54 33 13 04 08 19 39 58",
    ['e'] = "06 56 54 43 13 04 08 19 49",
    ['f'] = "50 30 21 29,03 53",
    ['g'] = "53 5; 4< 1<,54 33 13 04 08 19 39 58",
    ['h'] = "00 09,04 23 43 54 59",
    ['i'] = "13 33 39,19 59,30 30",
    ['j'] = "23 43 4; 3< 1<,40 40",
    ['k'] = "00 09,43 07,25 59",
    ['l'] = "10 20 28 39 59",
    ['m'] = "09 03 23 34 39,34 43 53 64 69",
    ['n'] = "03 09,04 23 43 54 59",
    ['o'] = "13 43 54 58 49 19 08 04 13",
    ['p'] = "03 0<,04 23 43 54 58 49 29 08",
    ['q'] = "53 5<,54 33 13 04 08 19 39 58",
    ['r'] = "13 19,15 33 53",
    ['s'] = "53 13 04 05 57 58 49 09",
    ['t'] = "21 28 39 59,03 53",
    ['u'] = "03 08 19 39 58,53 59",
    ['v'] = "03 39 63",
    ['w'] = "03 19 35 59 63",
    ['x'] = "03 59,53 09",
    ['y'] = "03 39,63 2; 1< 0<",
    ['z'] = "03 53 09 59",
};

typedef struct {
    double x, y;
} point;

static point point_at(const char *digits)
{
    return (point){(digits[0] - '0') * GRID_PIXELS, (digits[1] - '0') * GRID_PIXELS};
}

static double squared_distance_to_segment(point p, point a, point b)
{
    const point run = {b.x - a.x, b.y - a.y};
    const double length_squared = run.x * run.x + run.y * run.y;
    const double along = length_squared > 0 ? ((p.x - a.x) * run.x + (p.y - a.y) * run.y) / length_squared : 0;
    const double within = MAX(0, MIN(1, along));
    const point gap = {p.x - a.x - within * run.x, p.y - a.y - within * run.y};
    return gap.x * gap.x + gap.y * gap.y;
}

/* The share of a pixel that the pen covers. */
static double coverage(const char *strokes, point pixel)
{
    double nearest = INFINITY;
    for (; *strokes && strokes[2]; strokes += 3) {
        if (strokes[2] != ' ')
            continue;
        const double squared = squared_distance_to_segment(pixel, point_at(strokes), point_at(strokes + 3));
        nearest = MIN(nearest, squared);
    }
    return fmax(0, fmin(1, PEN_RADIUS + 0.5 - sqrt(nearest)));
}

static uint8_t blend(uint8_t under, uint8_t over, double share)
{
    return (uint8_t)lround(under + (over - under) * share);
}

static void draw_glyph(const cw_canvas *target, int left, int top, const char *strokes, cw_rgb ink)
{
    for (int y = top - OVERHANG; y <= top + LETTER_HEIGHT + DESCENT + OVERHANG; y++) {
        for (int x = left - OVERHANG; x < left + LETTER_WIDTH; x++) {
            if (x < 0 || y < 0 || x >= target->width || y >= target->height)
                continue;
            const double share = coverage(strokes, (point){x - left, y - top});
            cw_rgb *pixel = cw_canvas_at(target, x, y);
            *pixel = (cw_rgb){blend(pixel->red, ink.red, share), blend(pixel->green, ink.green, share),
                              blend(pixel->blue, ink.blue, share)};
        }
    }
}

void cw_font_draw(const cw_canvas *target, int left, int top, const char *text, cw_rgb ink)
{
    for (; *text; text++, left += LETTER_WIDTH) {
        const unsigned char code = (unsigned char)cw_lower(*text);
        draw_glyph(target, left, top,
                   code < sizeof glyphs / sizeof *glyphs && glyphs[code] ? glyphs[code] : glyphs['?'], ink);
    }
}
