/* --netcdf: the cells of one space over time. */
#include <stdlib.h>

#include "cli/model/model_source.h"
#include "cli/output_names.h"
#include "cli/run/recorder.h"
#include "cli/warning.h"

typedef struct {
    cw_netcdf_options options;
    const char *space;
    cw_netcdf *netcdf;
} cells;

static const output_format netcdf_format = {.name = "NetCDF", .extensions = "nc nc4"};

static bool configure(const arguments *given, void **self, cw_error *error)
{
    const char *path = option_text(given, "netcdf");
    if (!path)
        return true;
    cells *wanted = *self = malloc(sizeof *wanted);
    if (!wanted)
        return cw_error_set(error, "out of memory");
    *wanted = (cells){{.path = path, .on_warning = print_warning}, .space = option_text(given, "space")};
    return option_interval(given, "interval", &wanted->options.interval, error);
}

static bool claim(void *self, const recorded_run *run, file_claims *claims, cw_error *error)
{
    (void)run;
    const char *path = ((cells *)self)->options.path;
    return claim_output(claims, "netcdf", path, error) && output_name_fits("netcdf", path, &netcdf_format, error);
}

static bool prepare(void *self, const recorded_run *run, cw_error *error)
{
    cells *wanted = self;
    cw_space *space = cw_project_find_space(run->project, wanted->space, error);
    if (!space)
        return false;
    if (!wanted->space && cw_project_space(run->project, 1) && cw_world_rank(run->world) == 0)
        fprintf(stderr, "cellwarp: %s will hold the space %s; --space chooses another\n", wanted->options.path,
                cw_space_name(space));
    wanted->options.stop_ns = run->stop_ns;
    wanted->options.landscape = landscape_of_space(run->project, space);
    wanted->netcdf = cw_netcdf_create(run->world, space, &wanted->options, error);
    return wanted->netcdf;
}

static int64_t next_sample(const void *self)
{
    return cw_netcdf_next_sample(((const cells *)self)->netcdf);
}

static bool sample(void *self, const recorded_run *run, int64_t ns, cw_error *error)
{
    return cw_netcdf_sample(((cells *)self)->netcdf, ns, run->next_ns, error);
}

static bool save(void *self, const char *folder, cw_buffer *note, cw_error *error)
{
    return cw_netcdf_save(((cells *)self)->netcdf, folder, note, error);
}

static bool resume(void *self, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error)
{
    return cw_netcdf_resume(((cells *)self)->netcdf, folder, note, ns, error);
}

static bool finish(void *self, const recorded_run *run, int64_t ns, cw_error *error)
{
    return cw_netcdf_finish(((cells *)self)->netcdf, last_row_time(run, ns), error);
}

static void destroy(void *self)
{
    cw_netcdf_destroy(((cells *)self)->netcdf);
    free(self);
}

const recorder netcdf_recorder = {.tag = "netcdf",
                                  .configure = configure,
                                  .claim = claim,
                                  .prepare = prepare,
                                  .next_sample = next_sample,
                                  .sample = sample,
                                  .save = save,
                                  .resume = resume,
                                  .finish = finish,
                                  .destroy = destroy};
