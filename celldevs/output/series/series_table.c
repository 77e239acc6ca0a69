#include "celldevs/output/series/series_table.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

void cw_value_set_add(cw_value_set *set, const cw_plane_summary *summary)
{
    set->has_many |= summary->count && !summary->distinct;
    for (uint32_t i = 0, at = 0; !set->has_many && i < summary->distinct; i++) {
        const double value = summary->values[i].value;
        while (at < set->count && set->values[at] < value)
            at++;
        if (at < set->count && set->values[at] == value)
            continue;
        set->has_many = set->count == CW_FEW_VALUES;
        if (!set->has_many) {
            memmove(set->values + at + 1, set->values + at, (set->count++ - at) * sizeof value);
            set->values[at] = value;
        }
    }
    if (set->has_many)
        set->count = 0;
}

double cw_value_sets_next(const cw_value_set *sets, size_t count, double previous)
{
    double next = NAN;
    for (const cw_value_set *set = sets; set < sets + count; set++)
        for (uint32_t i = 0; i < set->count; i++)
            if (!(set->values[i] <= previous))
                next = fmin(next, set->values[i]);
    return next;
}

uint64_t cw_summary_count_of(const cw_plane_summary *summary, double value)
{
    for (uint32_t i = 0; i < summary->distinct; i++)
        if (summary->values[i].value == value)
            return summary->values[i].count;
    return 0;
}

typedef struct {
    cw_series *series;
    size_t tracks;
    cw_value_set *sets;
    double *columns; /* the values that have one, and then NaN */
    FILE *out;
} table;

static void print_heading(const table *self)
{
    fputs("seconds,space,port,count,sum,mean,min,max", self->out);
    double *column = self->columns;
    for (double value = NAN; !isnan(*column++ = value = cw_value_sets_next(self->sets, self->tracks, value));) {
        fputs(",count_", self->out);
        cw_csv_number(value, self->out);
    }
    fputc('\n', self->out);
}

static void print_rows(const table *self, int64_t ns)
{
    FILE *out = self->out;
    const cw_plane_summary *summary = cw_series_at(self->series, ns);
    for (size_t i = 0; i < self->tracks; i++, summary++) {
        const cw_series_track names = cw_series_track_at(self->series, i);
        cw_csv_number((double)ns / CW_SECOND, out);
        fputc(',', out);
        cw_csv_text(names.space, out);
        fputc(',', out);
        cw_csv_text(names.port, out);
        fprintf(out, ",%" PRIu64, summary->count);
        const double numbers[] = {summary->sum, summary->mean, summary->least, summary->most};
        for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++) {
            fputc(',', out);
            cw_csv_number(numbers[k], out);
        }
        for (const double *value = self->columns; !isnan(*value); value++) {
            fputc(',', out);
            if (!self->sets[i].has_many)
                fprintf(out, "%" PRIu64, cw_summary_count_of(summary, *value));
        }
        fputc('\n', out);
    }
}

bool cw_write_series_table(cw_series *series, int64_t first_ns, int64_t interval, int64_t end_ns, const char *path,
                           cw_error *error)
{
    table self = {.series = series};
    while (cw_series_track_at(series, self.tracks).space)
        self.tracks++;
    self.sets = calloc(self.tracks + 1, sizeof *self.sets);
    self.columns = calloc(self.tracks * CW_FEW_VALUES + 1, sizeof *self.columns);
    cw_output_file file;
    bool ok =
        self.sets && self.columns ? cw_output_file_open(&file, path, error) : cw_error_set(error, "out of memory");
    if (ok && self.sets && self.columns) {
        self.out = file.stream;
        for (int64_t ns = first_ns; ns != CW_NEVER; ns = cw_series_time_after(ns, interval, end_ns))
            for (size_t i = 0; i < self.tracks; i++)
                cw_value_set_add(&self.sets[i], cw_series_at(series, ns) + i);
        print_heading(&self);
        for (int64_t ns = first_ns; ns != CW_NEVER; ns = cw_series_time_after(ns, interval, end_ns))
            print_rows(&self, ns);
        ok = cw_output_file_close(&file, true, error);
    }
    free(self.sets);
    free(self.columns);
    return ok;
}
