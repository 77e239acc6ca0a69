/* --series: summaries of every port over time, as CSV. */
#include <stdlib.h>

#include "cli/model/model_source.h"
#include "cli/output_names.h"
#include "cli/run/recorder.h"
#include "cli/warning.h"

typedef struct {
    cw_series_options options;
    cw_series *series;
} summaries;

const option_group series_options = {
    "Over time",
    (const option[]){{"series", 0, "FILE.csv",
                      "write the count, sum, mean, least and greatest of each port's values at each --interval"},
                     {"netcdf", 0, "FILE.nc", "write the cells of one --space at each --interval, as NetCDF"},
                     {0}}};

static bool configure(const arguments *given, void **self, cw_error *error)
{
    const char *path = option_text(given, "series");
    if (!path)
        return true;
    summaries *wanted = *self = calloc(1, sizeof *wanted);
    if (!wanted)
        return cw_error_set(error, "out of memory");
    wanted->options = (cw_series_options){.path = path, .on_warning = print_warning};
    return option_interval(given, "interval", &wanted->options.interval, error);
}

static bool claim(void *self, const recorded_run *run, file_claims *claims, cw_error *error)
{
    const char *path = ((summaries *)self)->options.path;
    if (!cw_project_space(run->project, 0))
        return cw_error_set(error, "--series sums up cells, but %s has no cell space; -o FILE.csv writes its outputs",
                            run->model_path);
    return claim_output(claims, "series", path, error) && output_name_fits("series", path, &csv_format, error);
}

static bool prepare(void *self, const recorded_run *run, cw_error *error)
{
    summaries *wanted = self;
    wanted->options.stop_ns = run->stop_ns;
    wanted->series = series_of_project(run->world, run->project, &wanted->options, error);
    return wanted->series;
}

static int64_t next_sample(const void *self)
{
    return cw_series_next_sample(((const summaries *)self)->series);
}

static bool sample(void *self, const recorded_run *run, int64_t ns, cw_error *error)
{
    return cw_series_sample(((summaries *)self)->series, ns, run->next_ns, error);
}

static bool save(void *self, const char *folder, cw_buffer *note, cw_error *error)
{
    (void)folder;
    return cw_series_save(((summaries *)self)->series, note, error);
}

static bool resume(void *self, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error)
{
    (void)folder;
    return cw_series_resume(((summaries *)self)->series, note, ns, error);
}

static bool finish(void *self, const recorded_run *run, int64_t ns, cw_error *error)
{
    return cw_series_finish(((summaries *)self)->series, last_row_time(run, ns), error);
}

static void destroy(void *self)
{
    cw_series_destroy(((summaries *)self)->series);
    free(self);
}

const recorder series_recorder = {.tag = "series",
                                  .configure = configure,
                                  .claim = claim,
                                  .prepare = prepare,
                                  .next_sample = next_sample,
                                  .sample = sample,
                                  .save = save,
                                  .resume = resume,
                                  .finish = finish,
                                  .destroy = destroy};
