/* --output-interval: the top model's outputs at regular times. */
#include <stdlib.h>
#include <strings.h>

#include "cli/output_names.h"
#include "cli/run/recorder.h"

typedef struct {
    cw_world *world;
    const char *path;
    int64_t interval;
    bool resumes;
    cw_buffer note;
    cw_sampled_outputs *file; /* on rank 0 */
} outputs;

static bool configure(const arguments *given, void **self, cw_error *error)
{
    const char *path = option_text(given, "output");
    if (!option_text(given, "output-interval"))
        return true;
    if (!path || !(path_has_extension(path, "csv") || strcasestr(path, ".csv.gz")))
        return cw_error_set(error, "--output-interval means nothing without -o FILE.csv");
    outputs *wanted = *self = calloc(1, sizeof *wanted);
    if (!wanted)
        return cw_error_set(error, "out of memory");
    wanted->path = path;
    return option_interval(given, "output-interval", &wanted->interval, error);
}

static bool resume(void *self, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error)
{
    (void)folder;
    (void)ns;
    outputs *wanted = self;
    wanted->resumes = true;
    return cw_buffer_append(&wanted->note, note->data, note->size) || cw_error_set(error, "out of memory");
}

static bool begin(void *self, const recorded_run *run, cw_error *error)
{
    outputs *wanted = self;
    wanted->world = run->world;
    const bool writes = cw_world_rank(run->world) == 0;
    if (writes)
        wanted->file =
            cw_sampled_outputs_open(wanted->path, wanted->interval, wanted->resumes ? &wanted->note : NULL, error);
    return cw_world_agree(run->world, !writes || wanted->file, error);
}

static bool take_output(void *self, int64_t ns, const char *port, cw_value value, cw_error *error)
{
    return cw_sampled_outputs_add(((outputs *)self)->file, ns, port, value, error);
}

static bool save(void *self, const char *folder, cw_buffer *note, cw_error *error)
{
    (void)folder;
    const outputs *wanted = self;
    return cw_world_agree(wanted->world, !wanted->file || cw_sampled_outputs_save(wanted->file, note, error), error);
}

static bool finish(void *self, const recorded_run *run, int64_t ns, cw_error *error)
{
    outputs *wanted = self;
    const bool ok = cw_sampled_outputs_close(wanted->file, last_row_time(run, ns), error);
    wanted->file = NULL;
    return cw_world_agree(run->world, ok, error);
}

static void destroy(void *self)
{
    outputs *wanted = self;
    cw_sampled_outputs_close(wanted->file, -1, &(cw_error){""});
    cw_buffer_release(&wanted->note);
    free(self);
}

const recorder output_recorder = {.tag = "outputs",
                                  .configure = configure,
                                  .resume = resume,
                                  .begin = begin,
                                  .take_output = take_output,
                                  .save = save,
                                  .finish = finish,
                                  .destroy = destroy};
