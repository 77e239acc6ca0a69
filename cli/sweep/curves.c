#include "cli/sweep/curves.h"

#include <sys/param.h>

#include "cli/sweep/chart.h"

enum { MOST_POINTS = 500, MOST_CHARTS = 16, PALEST = 3 * 215, GREY = 0x8a9099 };

static const uint32_t colours[COMBINATIONS_DRAWN] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                                     0xe69f00, 0x56b4e9, 0x464646, 0x8c6d31};

const cw_value_class *class_of_value(const cw_port_look *look, double value)
{
    for (const cw_value_class *each = look->classes; each && each->name; each++)
        if (value >= each->low && value < each->high)
            return each;
    return NULL;
}

typedef struct {
    const sweep_survey *survey;
    size_t count, charts;
    mean_series means[COMBINATIONS_DRAWN];
    FILE *out;
} charts;

static bool curve_changes(const curve *line)
{
    const curve_range range = curve_range_of(line);
    return range.least < range.most;
}

/* A background that dwarfs the other values would flatten their curves. Returns how many are left. */
static size_t drop_background(curve *lines, size_t count)
{
    for (size_t i = 0; count > 1 && i < count; i++) {
        bool dwarfs = true;
        for (size_t other = 0; other < count; other++)
            dwarfs &= other == i || 3 * curve_range_of(&lines[other]).most < curve_range_of(&lines[i]).least;
        if (dwarfs) {
            memmove(lines + i, lines + i + 1, (count - i - 1) * sizeof *lines);
            return count - 1;
        }
    }
    return count;
}

/* A class of several values gets one curve for each. */
static void name_value(const surveyed_track *track, const cw_port_look *look, size_t column, curve *line)
{
    const double value = track->values.values[column - STATISTICS];
    const cw_value_class *class = class_of_value(look, value);
    line->colour = colours[(column - STATISTICS) % COMBINATIONS_DRAWN];
    if (!class) {
        snprintf(line->label, VALUE_TEXT, "value %g", value);
        return;
    }
    snprintf(line->label, VALUE_TEXT, "%s (%g)", class->name, value);
    const uint8_t *rgb = class->rgb;
    line->colour = rgb[0] + rgb[1] + rgb[2] > PALEST ? GREY : (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
}

static void print_chart(charts *self, const surveyed_track *track, const char *what, const curve *lines, size_t count)
{
    bool changes = false;
    for (size_t i = 0; i < count; i++)
        changes |= curve_changes(&lines[i]);
    const bool is_out = !strcmp(track->port, "out");
    cw_error title;
    cw_error_set(&title, "%s%s%s: %s", track->space, is_out ? "" : ", ", is_out ? "" : track->port, what);
    if (changes && self->charts++ < MOST_CHARTS)
        chart_print(title.message, lines, count, self->out);
}

static void compare_combinations(charts *self, size_t index, size_t column, const char *what)
{
    curve lines[COMBINATIONS_DRAWN];
    for (size_t i = 0; i < self->count; i++) {
        lines[i] = (curve){&self->means[i], index, column, .colour = colours[i]};
        plan_label(&self->survey->request->plan, i, lines[i].label);
    }
    print_chart(self, survey_track(self->survey, index), what, lines, self->count);
}

static void print_track(charts *self, size_t index, const cw_port_look *look)
{
    const surveyed_track *track = survey_track(self->survey, index);
    cw_error what;
    curve lines[CW_FEW_VALUES];
    size_t count = 0;
    for (size_t column = STATISTICS; column < track_columns(track) && !look->unit && !look->is_time; column++) {
        lines[count] = (curve){self->means, index, .column = column};
        name_value(track, look, column, &lines[count]);
        cw_error_set(&what, "cells that %s %s",
                     class_of_value(look, track->values.values[column - STATISTICS]) ? "are" : "have",
                     lines[count].label);
        if (self->count > 1)
            compare_combinations(self, index, column, what.message);
        else
            count += curve_changes(&lines[count]);
    }
    if (count)
        print_chart(self, track, "cells by value", lines, drop_background(lines, count));
    if (look->classes && !track->values.has_many)
        return;
    const char *unit = look->is_time ? "s" : look->unit;
    cw_error_set(&what, "mean of the cells%s%s%s", unit ? " (" : "", unit ? unit : "", unit ? ")" : "");
    compare_combinations(self, index, STAT_MEAN, what.message);
    compare_combinations(self, index, STAT_COUNT, "cells that have a value");
}

static bool is_described(cw_port_look look)
{
    return look.classes || look.unit || look.is_time;
}

/* Where a model in C describes some ports, the others are its working space. */
static bool is_hidden(const cw_space *space, const char *port)
{
    const cw_space_type *type = cw_space_type_of(space);
    return type->transition && is_described(cw_space_look(space, "out")) && !is_described(cw_space_look(space, port));
}

bool mean_curves_print(const sweep_survey *survey, cw_project *project, FILE *out, cw_error *error)
{
    const sweep_request *request = survey->request;
    const int64_t finest = cw_series_interval(request->interval, survey->end_ns);
    const int64_t interval = finest * (survey->end_ns / finest / MOST_POINTS + 1);
    charts self = {survey, .out = out};
    bool ok = true;
    for (; ok && self.count < MIN(request->plan.combinations, COMBINATIONS_DRAWN); self.count++)
        ok = mean_series_compute(&self.means[self.count], survey, self.count, interval, error);
    for (size_t i = 0; ok && i < survey_track_count(survey); i++) {
        const surveyed_track *track = survey_track(survey, i);
        const cw_space *space = cw_project_find_space(project, track->space, &(cw_error){""});
        const cw_port_look look = space ? cw_space_look(space, track->port) : (cw_port_look){0};
        if (!space || !is_hidden(space, track->port))
            print_track(&self, i, &look);
    }
    if (ok && (!self.charts || self.charts > MOST_CHARTS))
        fputs(self.charts ? "<p>More curves are left out; --series writes them all.</p>\n"
                          : "<p>No summary of the cells changes over time.</p>\n",
              out);
    for (size_t i = 0; i < self.count; i++)
        mean_series_release(&self.means[i]);
    return ok;
}
