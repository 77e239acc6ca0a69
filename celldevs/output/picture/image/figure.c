#include "celldevs/output/picture/image/figure.h"

#include <cellwarp/output.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "celldevs/output/picture/colour/legend.h"
#include "celldevs/output/picture/image/font.h"
#include "celldevs/output/picture/image/map_marks.h"

enum {
    MARGIN = 18,
    HEADING = 2 * MARGIN + LETTER_HEIGHT,
    SWATCH = 16,
    LEGEND_LINE = 24,
    LABEL_GAP = 10,
    SHORTEST_BAR = 200,
    LONGEST_BAR = 420,
    THINNEST_MAP = 24,
    TIME_LETTERS = 16,
    TITLE_LETTERS = 64
};

static const cw_rgb paper = {255, 255, 255}, ink = {40, 44, 52}, rule = {150, 154, 160};

/* The legend's lines for markers. */
typedef struct {
    size_t count;
    const char *names[MARKER_KINDS];
} marker_key;

static marker_key marker_key_of(const cw_figure *self)
{
    marker_key key = {0};
    key.count = cw_marker_names(self->design.title ? self->design.markers : NULL, key.names);
    return key;
}

static int bar_height(const cw_legend *key, int map_height)
{
    const int room = map_height - LEGEND_LINE * (int)key->swatch_count;
    return key->tick_count ? MAX(SHORTEST_BAR, MIN(LONGEST_BAR, room)) : 0;
}

static int legend_height(const cw_legend *key, int map_height)
{
    return bar_height(key, map_height) + LEGEND_LINE * (int)key->swatch_count;
}

static int legend_width(const cw_legend *key, const marker_key *marks)
{
    size_t letters = 0;
    for (size_t i = 0; i < marks->count; i++)
        letters = MAX(letters, strnlen(marks->names[i], LABEL_TEXT));
    for (size_t i = 0; i < key->tick_count; i++)
        letters = MAX(letters, strlen(key->ticks[i].label));
    for (size_t i = 0; i < key->swatch_count; i++)
        letters = MAX(letters, strlen(key->swatches[i].label));
    return SWATCH + LABEL_GAP + LETTER_WIDTH * (int)letters;
}

static void draw_outline(const cw_canvas *image, cw_rectangle inside)
{
    cw_canvas_fill(image, (cw_rectangle){inside.left - 1, inside.top - 1, inside.width + 2, inside.height + 2}, rule);
}

static void draw_label(const cw_canvas *image, int legend_left, int middle, const char *label)
{
    cw_font_draw(image, legend_left + SWATCH + LABEL_GAP, middle - LETTER_HEIGHT / 2, label, ink);
}

static void draw_bar(const cw_canvas *image, cw_rectangle bar, const cw_legend *key, const cw_rgb *ramp)
{
    const int bottom = bar.top + bar.height - 1;
    draw_outline(image, bar);
    for (int up = 0; up < bar.height; up++)
        cw_canvas_fill(image, (cw_rectangle){bar.left, bottom - up, bar.width, 1}, ramp[up * RAMP_SHADES / bar.height]);
    for (size_t i = 0; i < key->tick_count; i++) {
        const int y = bottom - (int)lround(key->ticks[i].position * (bar.height - 1));
        cw_canvas_fill(image, (cw_rectangle){bar.left + bar.width, y, LABEL_GAP / 2, 1}, rule);
        draw_label(image, bar.left, y, key->ticks[i].label);
    }
}

static void draw_legend(const cw_figure *self, const cw_legend *key)
{
    const cw_rgb *colours = self->design.scale->colours;
    const cw_rectangle bar = {self->map.left + self->map.width + MARGIN, HEADING, SWATCH,
                              bar_height(key, self->map.height)};
    cw_rectangle swatch = {bar.left, bar.top, SWATCH, SWATCH};
    if (bar.height) {
        draw_bar(&self->image, bar, key, colours + SHADE_FIRST);
        swatch.top += bar.height + LEGEND_LINE / 2;
    }
    for (size_t i = 0; i < key->swatch_count; i++, swatch.top += LEGEND_LINE) {
        draw_outline(&self->image, swatch);
        cw_canvas_fill(&self->image, swatch, colours[key->swatches[i].shade]);
        draw_label(&self->image, swatch.left, swatch.top + SWATCH / 2 - 1, key->swatches[i].label);
    }
    const marker_key marks = marker_key_of(self);
    for (size_t i = 0; i < marks.count; i++, swatch.top += LEGEND_LINE) {
        cw_draw_marker(&self->image, swatch.left + SWATCH / 2, swatch.top + SWATCH / 2, i);
        draw_label(&self->image, swatch.left, swatch.top + SWATCH / 2 - 1, marks.names[i]);
    }
}

static int title_width(const char *title)
{
    return LETTER_WIDTH * (int)strnlen(title, TITLE_LETTERS);
}

static void lay_out(cw_figure *self, const cw_legend *key)
{
    const cw_figure_design *design = &self->design;
    const int zoom = MAX(1, design->side / MAX(design->rows, design->columns));
    self->map = (cw_rectangle){0, 0, design->columns * zoom, design->rows * zoom};
    self->image = (cw_canvas){self->map.width, self->map.height, NULL};
    if (!design->title)
        return;
    self->map = (cw_rectangle){MARGIN, HEADING, design->columns * MAX(zoom, THINNEST_MAP / design->columns),
                               design->rows * MAX(zoom, THINNEST_MAP / design->rows)};
    const marker_key marks = marker_key_of(self);
    self->image.width = 2 * MARGIN + MAX(self->map.width + MARGIN + legend_width(key, &marks),
                                         title_width(design->title) + LETTER_WIDTH * TIME_LETTERS);
    self->image.height = HEADING +
                         MAX(self->map.height + (design->cell_width > 0 ? SCALE_BAR_HEIGHT : 0),
                             legend_height(key, self->map.height) + LEGEND_LINE * (int)marks.count) +
                         MARGIN;
}

bool cw_figure_begin(cw_figure *self, const cw_figure_design *design, cw_error *error)
{
    cw_legend key;
    cw_legend_compose(&key, design->scale);
    self->design = *design;
    lay_out(self, &key);
    self->image.pixels = calloc((size_t)self->image.width * (size_t)self->image.height, sizeof(cw_rgb));
    self->row_shades = calloc((size_t)design->columns, sizeof(cw_shade));
    self->drawn = calloc((size_t)design->rows * (size_t)design->columns, sizeof(cw_shade));
    if (!self->image.pixels || !self->row_shades || !self->drawn)
        return cw_error_set(error, "out of memory");
    if (design->title) {
        cw_canvas_fill(&self->image, (cw_rectangle){0, 0, self->image.width, self->image.height}, paper);
        cw_font_draw(&self->image, MARGIN, MARGIN, design->title, ink);
        draw_outline(&self->image, self->map);
        draw_legend(self, &key);
        if (design->cell_width > 0)
            cw_draw_scale_bar(&self->image, self->map,
                              design->cell_width * (double)design->step * design->columns / self->map.width, ink);
    }
    return true;
}

/* Over the map's right edge, unless the title is in the way. */
static void draw_time(const cw_figure *self, int64_t ns)
{
    char time[CW_TIME_TEXT];
    const cw_time_unit unit = cw_time_unit_for((double)self->design.last_ns / CW_SECOND);
    const int width = LETTER_WIDTH * snprintf(time, sizeof time, unit.seconds > 1 ? "%.2f %s" : "%.3f %s",
                                              (double)ns / CW_SECOND / unit.seconds, unit.name);
    const int title_end = MARGIN + title_width(self->design.title);
    cw_canvas_fill(&self->image, (cw_rectangle){title_end, 0, self->image.width - title_end, HEADING - LETTER_HEIGHT},
                   paper);
    cw_font_draw(&self->image, MAX(self->map.left + self->map.width - width, title_end + 2 * LETTER_WIDTH), MARGIN,
                 time, ink);
}

static cw_rgb lit(cw_rgb colour, uint8_t light)
{
    return (cw_rgb){(uint8_t)(colour.red * light / UINT8_MAX), (uint8_t)(colour.green * light / UINT8_MAX),
                    (uint8_t)(colour.blue * light / UINT8_MAX)};
}

static void draw_row(cw_figure *self, int row, const double *values)
{
    const cw_figure_design *design = &self->design;
    const int across = self->map.width / design->columns, down = self->map.height / design->rows;
    const size_t first = (size_t)row * (size_t)design->columns;
    cw_scale_shades(design->scale, values, (size_t)design->columns, self->row_shades);
    for (int column = 0; column < design->columns; column++) {
        const size_t cell = first + (size_t)column;
        if (self->has_cells && self->drawn[cell] == self->row_shades[column])
            continue;
        self->drawn[cell] = self->row_shades[column];
        const cw_rgb colour = design->scale->colours[self->row_shades[column]];
        cw_canvas_fill(&self->image,
                       (cw_rectangle){self->map.left + column * across, self->map.top + row * down, across, down},
                       design->light ? lit(colour, design->light[cell]) : colour);
    }
}

static void draw_markers(const cw_figure *self)
{
    const cw_figure_design *design = &self->design;
    const marker_key marks = marker_key_of(self);
    const double across = (double)self->map.width / design->columns / (double)design->step;
    const double down = (double)self->map.height / design->rows / (double)design->step;
    for (size_t kind = 0; kind < marks.count; kind++)
        for (const cw_marker *each = design->markers; each->name; each++)
            if (!strcmp(each->name, marks.names[kind]))
                cw_draw_marker(&self->image, self->map.left + (int)(((double)each->column + 0.5) * across),
                               self->map.top + (int)(((double)each->row + 0.5) * down), kind);
}

void cw_figure_draw(cw_figure *self, const double *values, int64_t ns)
{
    for (int row = 0; row < self->design.rows; row++)
        draw_row(self, row, values + (size_t)row * (size_t)self->design.columns);
    self->has_cells = true;
    if (self->design.title && ns != CW_NEVER)
        draw_time(self, ns);
    draw_markers(self);
}

void cw_figure_release(cw_figure *self)
{
    free(self->image.pixels);
    free(self->row_shades);
    free(self->drawn);
}
