#include "celldevs/output/picture/image/map_marks.h"

#include <cellwarp/output.h>

#include <math.h>
#include <stdlib.h>

#include "celldevs/output/picture/image/font.h"

enum { MARKER_REACH = 9 };

size_t cw_marker_names(const cw_marker *markers, const char *names[MARKER_KINDS])
{
    size_t count = 0;
    for (const cw_marker *each = markers; each && each->name && count < MARKER_KINDS; each++) {
        size_t known = 0;
        while (known < count && strcmp(names[known], each->name) != 0)
            known++;
        if (known == count)
            names[count++] = each->name;
    }
    return count;
}

/* How far a point lies outside a circle, a triangle, a diamond or a square. */
static double outside(size_t kind, int x, int y)
{
    const double distances[MARKER_KINDS] = {hypot(x, y) - 6.5, fmax(y, 0.866 * abs(x) - 0.5 * y) - 4.5,
                                            (abs(x) + abs(y)) * 0.707 - 5.7, fmax(abs(x), abs(y)) - 5.5};
    return distances[kind % MARKER_KINDS];
}

void cw_draw_marker(const cw_canvas *target, int x, int y, size_t kind)
{
    for (int down = -MARKER_REACH; down <= MARKER_REACH; down++) {
        for (int across = -MARKER_REACH; across <= MARKER_REACH; across++) {
            const double distance = outside(kind, across, down);
            if (distance <= 0 && x + across >= 0 && x + across < target->width && y + down >= 0 &&
                y + down < target->height)
                *cw_canvas_at(target, x + across, y + down) =
                    distance > -2 ? (cw_rgb){0, 0, 0} : (cw_rgb){255, 255, 255};
        }
    }
}

void cw_draw_scale_bar(const cw_canvas *target, cw_rectangle map, double metres_a_pixel, cw_rgb ink)
{
    const double metres = cw_tick_step(metres_a_pixel * map.width / 8), pixels = metres / metres_a_pixel;
    if (!(pixels >= 1 && pixels <= map.width))
        return;
    const int length = (int)lround(pixels), middle = map.top + map.height + SCALE_BAR_HEIGHT * 2 / 3;
    cw_canvas_fill(target, (cw_rectangle){map.left, middle, length, 3}, ink);
    cw_canvas_fill(target, (cw_rectangle){map.left, middle - 5, 1, 5}, ink);
    cw_canvas_fill(target, (cw_rectangle){map.left + length - 1, middle - 5, 1, 5}, ink);
    char label[32];
    snprintf(label, sizeof label, metres >= 1000 ? "%g km" : "%g m", metres >= 1000 ? metres / 1000 : metres);
    cw_font_draw(target, map.left + length + LETTER_WIDTH, middle + 2 - LETTER_HEIGHT, label, ink);
}
