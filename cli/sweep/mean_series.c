#include "cli/sweep/mean_series.h"

#include <inttypes.h>
#include <math.h>

int64_t mean_series_time(const mean_series *self, size_t time)
{
    return time + 1 < self->times ? (int64_t)time * self->interval : self->survey->end_ns;
}

static size_t first_cell(const mean_series *self, size_t track)
{
    size_t columns = 0;
    for (size_t i = 0; i < track; i++)
        columns += track_columns(survey_track(self->survey, i));
    return columns * self->times;
}

const moments *mean_series_at(const mean_series *self, size_t track, size_t time)
{
    return (const moments *)self->cells.data + first_cell(self, track) +
           time * track_columns(survey_track(self->survey, track));
}

static bool add_member(void *user, const member_result *result, cw_series *series, cw_error *error)
{
    (void)result;
    (void)error;
    const mean_series *self = user;
    for (size_t i = 0; i < survey_track_count(self->survey); i++) {
        const surveyed_track *track = survey_track(self->survey, i);
        const size_t own = track_index_in(series, track);
        moments *cell = (moments *)self->cells.data + first_cell(self, i);
        for (size_t time = 0; own != SIZE_MAX && time < self->times; time++) {
            const cw_plane_summary *summary = cw_series_at(series, mean_series_time(self, time)) + own;
            for (size_t column = 0; column < track_columns(track); column++)
                moments_add(cell++, track_column(track, summary, column));
        }
    }
    return true;
}

bool mean_series_compute(mean_series *self, const sweep_survey *survey, uint64_t combination, int64_t interval,
                         cw_error *error)
{
    const uint64_t seeds = survey->request->plan.seeds.count;
    *self = (mean_series){survey, interval,
                          .times = (size_t)(survey->end_ns / interval + (survey->end_ns % interval != 0)) + 1};
    return (cw_buffer_resize(&self->cells, first_cell(self, survey_track_count(survey)) * sizeof(moments)) ||
            cw_error_set(error, "out of memory for the mean series; choose a longer --interval")) &&
           journal_visit(survey->journal, combination * seeds, seeds, add_member, self, error);
}

void mean_series_release(mean_series *self)
{
    cw_buffer_release(&self->cells);
}

/* The least value over `previous` that has a column. */
static double next_value(const sweep_survey *survey, double previous)
{
    double next = NAN;
    for (size_t i = 0; i < survey_track_count(survey); i++)
        next = fmin(next, cw_value_sets_next(&survey_track(survey, i)->values, 1, previous));
    return next;
}

static void print_heading(const sweep_survey *survey, FILE *out)
{
    plan_print_keys(&survey->request->plan, out);
    fputs("seconds,space,port,members", out);
    for (const char *const *name = statistic_names; name < statistic_names + STATISTICS; name++)
        fprintf(out, ",%s,%s_low,%s_high", *name, *name, *name);
    for (double value = NAN; !isnan(value = next_value(survey, value));) {
        for (const char *const *suffix = CW_NAMES("", "_low", "_high"); *suffix; suffix++) {
            fputs(",count_", out);
            cw_csv_number(value, out);
            fputs(*suffix, out);
        }
    }
    fputc('\n', out);
}

static void print_estimate(const moments *values, FILE *out)
{
    const double mean = moments_mean(values), margin = moments_margin(values);
    const double numbers[] = {mean, mean - margin, mean + margin};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        fputc(',', out);
        cw_csv_number(numbers[i], out);
    }
}

static void print_row(const mean_series *self, uint64_t combination, size_t index, size_t time, FILE *out)
{
    const surveyed_track *track = survey_track(self->survey, index);
    const moments *cell = mean_series_at(self, index, time), *const end = cell + track_columns(track);
    const moments zeros = {.count = track->values.has_many ? 0 : cell->count};
    if (!cell->count)
        return;
    plan_print_values(&self->survey->request->plan, combination, out);
    cw_csv_number((double)mean_series_time(self, time) / CW_SECOND, out);
    fputc(',', out);
    cw_csv_text(track->space, out);
    fputc(',', out);
    cw_csv_text(track->port, out);
    fprintf(out, ",%" PRIu64, cell->count);
    for (int i = 0; i < STATISTICS; i++)
        print_estimate(cell++, out);
    const double *own = track->values.values;
    for (double value = NAN; !isnan(value = next_value(self->survey, value));) {
        const bool has_value = cell < end && *own == value;
        print_estimate(has_value ? cell++ : &zeros, out);
        own += has_value;
    }
    fputc('\n', out);
}

bool mean_series_print(const sweep_survey *survey, FILE *out, cw_error *error)
{
    const sweep_request *request = survey->request;
    const int64_t interval = cw_series_interval(request->interval, survey->end_ns);
    char text[CW_TIME_TEXT];
    if (request->interval && interval != request->interval)
        fprintf(stderr, "cellwarp: warning: --interval gave too many samples, and was widened to %s\n",
                cw_time_format(interval, text));
    print_heading(survey, out);
    bool ok = true;
    for (uint64_t combination = 0; ok && combination < request->plan.combinations; combination++) {
        mean_series means;
        ok = mean_series_compute(&means, survey, combination, interval, error);
        for (size_t time = 0; ok && time < means.times; time++)
            for (size_t track = 0; track < survey_track_count(survey); track++)
                print_row(&means, combination, track, time, out);
        mean_series_release(&means);
    }
    return ok;
}
