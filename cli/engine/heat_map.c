#include "cli/engine/heat_map.h"

#include <cellwarp/output.h>

#include <inttypes.h>
#include <math.h>

enum { SIDE = 400, LEAST_SIDE = 24, LEFT = 64, TOP = 10, UNDER = 92, SHADES = 10, SHADE_WIDTH = 32, MOST_TICKS = 8 };

const char heat_map_style[] =
    ".heat { width: 100%; max-width: 560px; font-size: 12px; fill: currentColor }\n"
    ".heat text { text-anchor: middle } .heat .row { text-anchor: end }\n"
    ".heat rect { shape-rendering: crispEdges } .heat .frame { fill: none; stroke: var(--faint) }\n";

void heat_map_add(heat_map *map, heat_tile tile)
{
    heat_tile *part =
        &map->tiles[tile.first[0] * HEAT_MAP_PARTS / map->size[0]][tile.first[1] * HEAT_MAP_PARTS / map->size[1]];
    for (int d = 0; part->amount && d < 2; d++) {
        tile.first[d] = part->first[d] < tile.first[d] ? part->first[d] : tile.first[d];
        tile.end[d] = part->end[d] > tile.end[d] ? part->end[d] : tile.end[d];
    }
    tile.amount += part->amount;
    *part = tile;
}

static double density_of(const heat_tile *tile)
{
    return (double)tile->amount / (double)(tile->end[0] - tile->first[0]) / (double)(tile->end[1] - tile->first[1]);
}

/* From pale yellow to dark red. */
static void open_rectangle(double x, double y, double width, double height, double share, FILE *out)
{
    fprintf(out, "<rect x='%.2f' y='%.2f' width='%.2f' height='%.2f' fill='hsl(%.0f 90%% %.0f%%)'>", x, y, width,
            height, 52 * (1 - share), 86 - 54 * share);
}

static void print_tile(const heat_map *map, const heat_tile *tile, const double scale[2], double most, FILE *out)
{
    open_rectangle(LEFT + (double)tile->first[1] * scale[1], TOP + (double)tile->first[0] * scale[0],
                   fmax((double)(tile->end[1] - tile->first[1]) * scale[1], 1),
                   fmax((double)(tile->end[0] - tile->first[0]) * scale[0], 1), density_of(tile) / most, out);
    fputs("<title>", out);
    for (int d = 0; d < 2; d++) {
        fprintf(out, "%s %" PRId64, map->axes[d], tile->first[d]);
        if (tile->end[d] - 1 > tile->first[d])
            fprintf(out, " to %" PRId64, tile->end[d] - 1);
        fputs(d ? ": " : ", ", out);
    }
    fprintf(out, "%" PRIu64 "</title></rect>\n", tile->amount);
}

static void print_axes(const heat_map *map, const double scale[2], FILE *out)
{
    const double height = scale[0] * (double)map->size[0], width = scale[1] * (double)map->size[1];
    fprintf(out, "<rect class='frame' x='%d' y='%d' width='%.2f' height='%.2f'/>\n", LEFT, TOP, width, height);
    for (int d = 0; d < 2; d++) {
        const int64_t step = (int64_t)fmax(cw_tick_step(SIDE / scale[d] / MOST_TICKS), 1);
        for (int64_t at = 0; at < map->size[d]; at += step) {
            const double middle = ((double)at + 0.5) * scale[d];
            fprintf(out, "<text%s x='%.1f' y='%.1f'>%" PRId64 "</text>", d ? "" : " class='row'",
                    d ? LEFT + middle : LEFT - 6, d ? TOP + height + 16 : TOP + middle + 4, at);
        }
    }
    fprintf(out, "\n<text x='%.1f' y='%.1f'>%s</text><text transform='translate(12 %.1f) rotate(-90)'>%s</text>\n",
            LEFT + width / 2, TOP + height + 33, map->axes[1], TOP + height / 2, map->axes[0]);
}

static void print_legend(double y, double most, const char *unit, FILE *out)
{
    for (int shade = 0; shade < SHADES; shade++) {
        open_rectangle(LEFT + shade * SHADE_WIDTH, y, SHADE_WIDTH, 12, (shade + 0.5) / SHADES, out);
        fputs("</rect>", out);
    }
    fprintf(out, "\n<text x='%d' y='%.1f'>0</text><text x='%d' y='%.1f'>%s</text>", LEFT, y + 27,
            LEFT + SHADES * SHADE_WIDTH / 2, y + 27, unit);
    fprintf(out, most < 100 ? "<text x='%d' y='%.1f'>%.3g</text>\n" : "<text x='%d' y='%.1f'>%.0f</text>\n",
            LEFT + SHADES * SHADE_WIDTH, y + 27, most);
}

void heat_map_print(const heat_map *map, const char *unit, FILE *out)
{
    const double longer = fmax((double)map->size[0], (double)map->size[1]);
    const double scale[2] = {fmax(SIDE / longer, LEAST_SIDE / (double)map->size[0]),
                             fmax(SIDE / longer, LEAST_SIDE / (double)map->size[1])};
    const double height = scale[0] * (double)map->size[0];
    double most = 0;
    for (int row = 0; row < HEAT_MAP_PARTS; row++)
        for (const heat_tile *tile = map->tiles[row]; tile < map->tiles[row] + HEAT_MAP_PARTS; tile++)
            most = tile->amount ? fmax(most, density_of(tile)) : most;
    fprintf(out, "<svg class='heat' role='img' aria-label='%s' viewBox='0 0 %d %.0f'>\n<g class='tiles'>", unit,
            LEFT + SIDE + LEFT / 2, TOP + height + UNDER);
    for (int row = 0; row < HEAT_MAP_PARTS; row++)
        for (const heat_tile *tile = map->tiles[row]; tile < map->tiles[row] + HEAT_MAP_PARTS; tile++)
            if (tile->amount)
                print_tile(map, tile, scale, most, out);
    fputs("</g>", out);
    print_axes(map, scale, out);
    print_legend(TOP + height + 50, most, unit, out);
    fputs("</svg>", out);
}
