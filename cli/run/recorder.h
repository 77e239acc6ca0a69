/* Parts of `cellwarp run` that look at the committed cells, at chosen times and at the end, and write files. */
#ifndef CLI_RUN_RECORDER_H
#define CLI_RUN_RECORDER_H

#include <cellwarp/output.h>

#include "cli/file_claims.h"

typedef struct {
    cw_world *world;
    cw_project *project;
    const char *model_path;
    int64_t stop_ns;
    int64_t next_ns;  /* at a sample: when the next thing happens */
    bool interrupted; /* at the end: a signal stopped the run */
} recorded_run;

/* Tables go on to the stop time even if the run ended before it, at `ns`, so that those of different runs line up. */
static inline int64_t last_row_time(const recorded_run *run, int64_t ns)
{
    return run->interrupted || run->stop_ns == CW_NEVER ? ns : run->stop_ns;
}

/* A failure of `configure` is a wrong call. The hooks from `prepare` on that can fail are collective. */
typedef struct {
    char tag[8]; /* marks its part of a checkpoint's note; the pictures' part comes first and has none */
    /* Leaves `*self` NULL if the options ask nothing of this recorder. */
    bool (*configure)(const arguments *given, void **self, cw_error *error);
    /* Optional: after loading, on rank 0 alone: claims every file that it will write. */
    bool (*claim)(void *self, const recorded_run *run, file_claims *claims, cw_error *error);
    /* Optional: after that, before the simulation is created. */
    bool (*prepare)(void *self, const recorded_run *run, cw_error *error);
    /* Optional: just before the run, when nothing is left to refuse. It may write files. */
    bool (*begin)(void *self, const recorded_run *run, cw_error *error);
    /* Optional, on rank 0 alone: an output of the top model. */
    bool (*take_output)(void *self, int64_t ns, const char *port, cw_value value, cw_error *error);
    /* Optional: the next time to stop at, the same on every rank, or CW_NEVER. */
    int64_t (*next_sample)(const void *self);
    /* Everything up to and including `ns` has run. It may lie past the last event, once. */
    bool (*sample)(void *self, const recorded_run *run, int64_t ns, cw_error *error);
    /* Optional: before a checkpoint is written in `folder`, adds to its note. */
    bool (*save)(void *self, const char *folder, cw_buffer *note, cw_error *error);
    /* Its counterpart, for a checkpoint of time `ns`, with what `save` added, if anything. It writes no file. */
    bool (*resume)(void *self, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error);
    /* The run has ended without an error, at `ns`. */
    bool (*finish)(void *self, const recorded_run *run, int64_t ns, cw_error *error);
    void (*destroy)(void *self);
} recorder;

extern const recorder final_state_recorder, picture_recorder, geotiff_recorder, series_recorder, netcdf_recorder,
    output_recorder;
extern const option_group final_state_options, map_options, series_options;

enum { RECORDERS = 6 };

/* All recorders of one run; each function calls the hook of its name. */
typedef struct {
    recorded_run run;
    void *selves[RECORDERS];
} recording;

bool recording_configure(recording *all, const arguments *given, cw_error *error);
bool recording_claim(recording *all, file_claims *claims, cw_error *error);
bool recording_prepare(recording *all, cw_error *error);
bool recording_begin(recording *all, cw_error *error);
bool recording_takes_outputs(const recording *all);
bool recording_take_output(recording *all, int64_t ns, const char *port, cw_value value, cw_error *error);
int64_t recording_next_sample(const recording *all);
bool recording_sample(recording *all, int64_t ns, cw_error *error);
bool recording_save(recording *all, const char *folder, cw_buffer *note, cw_error *error);
bool recording_resume(recording *all, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error);
bool recording_finish(recording *all, int64_t ns, cw_error *error);
void recording_release(recording *all);

#endif
