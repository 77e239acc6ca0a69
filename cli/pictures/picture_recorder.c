/* Pictures straight from a run. */
#include "cli/pictures/studio.h"
#include "cli/run/recorder.h"

static bool configure(const arguments *given, void **self, cw_error *error)
{
    picture_request request;
    if (!picture_request_read(&request, given, error))
        return false;
    if (picture_request_is_empty(&request))
        return true;
    *self = studio_create(&request, error);
    return *self;
}

static bool claim(void *self, const recorded_run *run, file_claims *claims, cw_error *error)
{
    (void)run;
    return picture_request_claim(studio_request(self), claims, error);
}

static bool prepare(void *self, const recorded_run *run, cw_error *error)
{
    cell_grid grid;
    return cell_grid_of_project(&grid, run->project, studio_request(self)->space, error) &&
           studio_prepare(self, &grid, run->world, error);
}

static int64_t next_sample(const void *self)
{
    return studio_next_sample(self);
}

static bool sample(void *self, const recorded_run *run, int64_t ns, cw_error *error)
{
    return studio_sample(self, ns, run->next_ns, error);
}

static bool save(void *self, const char *folder, cw_buffer *note, cw_error *error)
{
    return studio_save(self, folder, note, error);
}

static bool resume(void *self, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error)
{
    return studio_resume(self, folder, note, ns, error);
}

static bool finish(void *self, const recorded_run *run, int64_t ns, cw_error *error)
{
    (void)run;
    return studio_finish(self, ns, error);
}

static void destroy(void *self)
{
    studio_destroy(self);
}

const recorder picture_recorder = {.configure = configure,
                                   .claim = claim,
                                   .prepare = prepare,
                                   .next_sample = next_sample,
                                   .sample = sample,
                                   .save = save,
                                   .resume = resume,
                                   .finish = finish,
                                   .destroy = destroy};
