/* What a run leaves behind: logs, .val files, maps, series, pictures and the viewer page. Errors and collective calls
 * are as in <cellwarp/kernel.h>. Every rank gives the same paths, which are as rank 0 sees them. A `world` is that of
 * the simulation. Option structures are copied, but not the texts that they point to, which must outlive the object
 * that they were given to. */
#ifndef CELLWARP_OUTPUT_H
#define CELLWARP_OUTPUT_H

#include <cellwarp/celldevs.h>

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Called on rank 0 with one line, for trouble that does not stop the output. */
typedef void cw_warning_handler(void *user, const char *message);

/* ---- Logs ---- */

typedef struct {
    int width, decimals; /* each from 0 to CW_MAX_NUMBER_WIDTH */
} cw_number_format;

#define CW_MAX_NUMBER_WIDTH 99

/* Each path may be NULL. A name that ends in .gz is compressed. */
typedef struct {
    const char *messages; /* CD++'s message log */
    /* Any of I @ * X Y D, and S for each sending too; default "Y". Without `messages`, these go to standard output. */
    const char *kinds;
    const char *outputs; /* the top model's output events; as CSV if the name ends in .csv or .csv.gz */
    const char *rules;   /* the line and the delay of every rule that fires */
    cw_dialect dialect;
    const cw_number_format *numbers; /* default 12 and 5 */
    void *user;
    cw_warning_handler *on_warning;
} cw_log_options;

/* The logs of one simulation. Their bytes do not depend on the number of ranks. */
typedef struct cw_logs cw_logs;

/* Checks the options and touches no file. Every rank gives the same options. */
CW_API cw_logs *cw_logs_create(cw_world *world, const cw_log_options *options, cw_error *error);
/* The value for `sink` in the simulation's options. It lasts until cw_logs_close. */
CW_API const cw_message_sink *cw_logs_sink(cw_logs *logs);
/* Collective, before the first run. With a NULL or empty note it empties the files. With the note of a checkpoint it
 * cuts them back to where cw_logs_save found them, or fails and changes none if one is not the file of that run. */
CW_API bool cw_logs_open(cw_logs *logs, const cw_simulation *simulation, const cw_buffer *note, cw_error *error);
/* Collective, just before a checkpoint: makes the files durable, and begins its note with CW_LOGS_NOTE_SIZE bytes. */
CW_API bool cw_logs_save(cw_logs *logs, cw_buffer *note, cw_error *error);
#define CW_LOGS_NOTE_SIZE 72
/* Collective, after the last run. Frees `logs`, which may be NULL, even if the last writes fail. */
CW_API bool cw_logs_close(cw_logs *logs, cw_error *error);

/* The top model's outputs as CSV, with a row for each port at each multiple of an interval, holding its last value. It
 * serves one process: call these on rank 0, and feed it from the simulation's `on_output`. */
typedef struct cw_sampled_outputs cw_sampled_outputs;

/* `note` is NULL, or for a resumed run what cw_sampled_outputs_save appended. */
CW_API cw_sampled_outputs *cw_sampled_outputs_open(const char *path, int64_t interval, const cw_buffer *note,
                                                   cw_error *error);
CW_API bool cw_sampled_outputs_add(cw_sampled_outputs *outputs, int64_t ns, const char *port, cw_value value,
                                   cw_error *error);
CW_API bool cw_sampled_outputs_save(cw_sampled_outputs *outputs, cw_buffer *note, cw_error *error);
/* Writes the rows up to `end_ns`, unless that is negative. Frees `outputs`, which may be NULL, even if it fails. */
CW_API bool cw_sampled_outputs_close(cw_sampled_outputs *outputs, int64_t end_ns, cw_error *error);

/* ---- Questions about a space ---- */

/* These are collective, between runs. Each rank goes through only its own cells, in no fixed order, and all get the
 * answer. Planes and values are as for cw_space_read, and `cell` is a cell's number. */

#define CW_FEW_VALUES 16

typedef struct {
    double value;
    uint64_t count;
} cw_value_count;

/* Of the cells that are not `?`. The sum is the exact one, rounded once, so it is the same on any partition. */
typedef struct {
    uint64_t count;
    double sum, mean, least, most;        /* the last three are `?` if the count is 0 */
    uint64_t distinct;                    /* how many of `values` are filled; 0 if there are more than CW_FEW_VALUES */
    cw_value_count values[CW_FEW_VALUES]; /* rising */
} cw_plane_summary;

/* The count is 0 if there is no such plane, or no simulation. */
CW_API cw_plane_summary cw_space_summarise(cw_space *space, uint32_t plane);
/* How many cells hold the value; 0 also if there are more than a few values. */
CW_API uint64_t cw_summary_count_of(const cw_plane_summary *summary, double value);

typedef bool cw_cell_test(void *user, uint64_t cell, double value);

/* Whether every cell passes, `?` included. False if there is no such plane, or no simulation. */
CW_API bool cw_space_all(cw_space *space, uint32_t plane, cw_cell_test *test, void *user);
/* Fills `cells` with the uint64_t numbers of those that pass, rising. The caller releases it. */
CW_API bool cw_space_which(cw_space *space, uint32_t plane, cw_cell_test *test, void *user, cw_buffer *cells,
                           cw_error *error);

/* The result is the same on any partition only if order does not matter to these two, as it does to a sum of doubles.
 */
typedef struct {
    size_t size; /* of a result, which holds no pointers */
    void (*add)(void *result, uint64_t cell, double value);
    void (*combine)(void *into, const void *from);
} cw_reduction;

/* `result` starts as that of no cells. */
CW_API bool cw_space_reduce(cw_space *space, uint32_t plane, const cw_reduction *reduction, void *result,
                            cw_error *error);

/* ---- Series ---- */

typedef struct {
    const char *path; /* of the CSV file; NULL writes none */
    int64_t interval; /* default a round one that gives at most 200 parts; CW_NEVER keeps only the end */
    int64_t stop_ns;  /* optional: the default interval is then that for this time, which spares the finer samples */
    void *user;
    cw_warning_handler *on_warning;
} cw_series_options;

/* The summary of every port of some spaces over time. Its calls work as the renderer's of like name do, below. */
typedef struct cw_series cw_series;

/* `spaces` is NULL-ended. */
CW_API cw_series *cw_series_create(cw_world *world, cw_space *const *spaces, const cw_series_options *options,
                                   cw_error *error);
CW_API void cw_series_destroy(cw_series *series);
/* It finishes the series at the stop time, or with CW_NEVER at the last event, unless the run is paused. */
CW_API bool cw_series_run(cw_series *series, cw_simulation *simulation, int64_t stop_ns, cw_outcome *outcome,
                          cw_error *error);
CW_API int64_t cw_series_next_sample(const cw_series *series);
CW_API bool cw_series_sample(cw_series *series, int64_t ns, int64_t next_event_ns, cw_error *error);
CW_API bool cw_series_finish(cw_series *series, int64_t ns, cw_error *error);
/* Rank 0's note gets the whole series. */
CW_API bool cw_series_save(cw_series *series, cw_buffer *note, cw_error *error);
CW_API bool cw_series_resume(cw_series *series, const cw_buffer *note, int64_t ns, cw_error *error);
/* Not collective: a series that can only be read, from what cw_series_save appended. */
CW_API cw_series *cw_series_load(const cw_buffer *note, cw_error *error);

typedef struct {
    const char *space, *port;
} cw_series_track;

/* The names are NULL past the last. */
CW_API cw_series_track cw_series_track_at(const cw_series *series, size_t index);
/* On rank 0, once finished: a summary for each track, valid until the next call. `ns` is a multiple of the interval
 * that cw_series_interval gives, or is at or past the end. Rising times are quickest. NULL before the first sample. */
CW_API const cw_plane_summary *cw_series_at(cw_series *series, int64_t ns);
/* The interval of a series that ends at `end_ns`, given that of its options. It is a multiple of any shorter run's. */
CW_API int64_t cw_series_interval(int64_t asked_interval, int64_t end_ns);
/* The time of the next rows: the next multiple of the interval, then the end, and then CW_NEVER. */
CW_API int64_t cw_series_time_after(int64_t ns, int64_t interval, int64_t end_ns);

/* The values that several summaries hold between them, while those are few. All zero is empty. */
typedef struct {
    bool has_many;
    uint32_t count;
    double values[CW_FEW_VALUES]; /* rising */
} cw_value_set;

CW_API void cw_value_set_add(cw_value_set *set, const cw_plane_summary *summary);
/* The least value of the sets that is over `previous`, or with `?` their least of all; `?` if there is none. */
CW_API double cw_value_sets_next(const cw_value_set *sets, size_t count, double previous);

/* ---- NetCDF ---- */

typedef struct {
    const char *path;
    int64_t interval, stop_ns;     /* as for a series */
    const cw_landscape *landscape; /* gives the cells their place on the ground; may be NULL */
    void *user;
    cw_warning_handler *on_warning;
} cw_netcdf_options;

/* Every port of one space over time. Its calls work as the renderer's of like name do, below. */
typedef struct cw_netcdf cw_netcdf;

/* The file beside the checkpoints that holds the cells so far. */
#define CW_NETCDF_SPOOL "netcdf-cells"

/* Fails if libnetcdf is missing. */
CW_API cw_netcdf *cw_netcdf_create(cw_world *world, cw_space *space, const cw_netcdf_options *options, cw_error *error);
CW_API void cw_netcdf_destroy(cw_netcdf *netcdf);
CW_API int64_t cw_netcdf_next_sample(const cw_netcdf *netcdf);
CW_API bool cw_netcdf_sample(cw_netcdf *netcdf, int64_t ns, int64_t next_event_ns, cw_error *error);
CW_API bool cw_netcdf_finish(cw_netcdf *netcdf, int64_t ns, cw_error *error);
CW_API bool cw_netcdf_save(cw_netcdf *netcdf, const char *folder, cw_buffer *note, cw_error *error);
CW_API bool cw_netcdf_resume(cw_netcdf *netcdf, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error);

/* ---- The state of a space ---- */

/* Collective, between runs: writes one port of every cell as a .val that loads again exactly. Port 0 is `out`. */
CW_API bool cw_write_val(cw_world *world, cw_space *space, uint32_t port, const char *path, cw_error *error);
/* The same for all ports, as CSV with the columns time, row, column, any further coordinates, port and value. `ns` is
 * the time that the space has reached. */
CW_API bool cw_write_state_csv(cw_world *world, cw_space *space, int64_t ns, const char *path, cw_error *error);

typedef struct {
    const cw_landscape *landscape; /* gives the map its place on the ground; may be NULL */
    bool first_change;             /* one band with CW_PLANE_FIRST_CHANGE, instead of a band for each port */
} cw_geotiff_options;

/* Collective, between runs: writes rows and columns as a GeoTIFF of doubles, with further coordinates at 0. `options`
 * may be NULL. */
CW_API bool cw_write_geotiff(cw_world *world, cw_space *space, const cw_geotiff_options *options, const char *path,
                             cw_error *error);
/* Gives a band's name, and a value for each row and column. Both last until the next call. NULL is a failure. */
typedef const double *cw_band_reader(void *user, uint32_t band, const char **name, cw_error *error);
/* Not collective: writes values of the caller's own on the grid of a space. `landscape` may be NULL. */
CW_API bool cw_write_geotiff_bands(const cw_space *space, const cw_landscape *landscape, uint32_t bands,
                                   cw_band_reader *read, void *user, const char *path, cw_error *error);
/* Fails if GDAL is missing or the path is no plain file, so that a long run need not end to find out. */
CW_API bool cw_geotiff_check(const char *path, cw_error *error);

/* ---- Pictures ---- */

typedef enum { CW_RAMP_HEAT, CW_RAMP_WATER, CW_RAMP_GREY } cw_ramp;
typedef enum { CW_SCALE_AUTO, CW_SCALE_LINEAR, CW_SCALE_LOG } cw_scale_kind;

typedef struct {
    cw_ramp ramp;
    cw_scale_kind kind;
    bool has_range; /* or else the scale fits the values */
    bool has_ramp;  /* use `ramp` even for a port that the model has given colours */
    double low, high;
} cw_colour_options;

#define CW_FIRST_CHANGE "first-change"
#define CW_MAX_PICTURE_SIDE 16384
#define CW_MAX_FRAME_RATE 100
/* What every viewer page starts with. */
#define CW_PAGE_OPENING "<!DOCTYPE html>\n<!-- cellwarp view -->\n"

typedef struct {
    const char *picture;   /* a PNG of the last state */
    const char *frames;    /* a folder of numbered PNG files */
    const char *animation; /* an animated PNG */
    const char *page;      /* an HTML page that plays the run */
    int64_t interval;      /* nanoseconds between frames; default a round one that gives at most 200 */
    const char *port;      /* a port, a layer or CW_FIRST_CHANGE; default `out`, unless only other ports change */
    uint32_t plane_coordinates;
    int64_t plane[CW_MAX_DIMENSIONS]; /* the coordinates after the row and the column */
    const char *palette;              /* a .pal file, which takes the place of `colours` */
    cw_colour_options colours;
    const char *relief;       /* the layer or port to shade by, or "none"; default a layer named `elevation` */
    uint32_t side;            /* the most pixels along the longer side of the map */
    uint32_t frames_a_second; /* default 12 */
    bool bare;                /* no title and no legend */
    void *user;
    cw_warning_handler *on_warning;
} cw_picture_options;

/* Samples one space as a run goes on, and draws it at the end. */
typedef struct cw_renderer cw_renderer;

/* Collective, before the first run; for CW_FIRST_CHANGE, before the simulation is created. */
CW_API cw_renderer *cw_renderer_create(cw_world *world, cw_space *space, const cw_picture_options *options,
                                       cw_error *error);
/* NULL is allowed. */
CW_API void cw_renderer_destroy(cw_renderer *renderer);
/* Collective: runs the simulation until `stop_ns`, its end or a pause, takes the frames on the way, and writes the
 * files. A caller with its own loop uses the next three functions instead. */
CW_API bool cw_renderer_run(cw_renderer *renderer, cw_simulation *simulation, int64_t stop_ns, cw_error *error);
/* The time of the next frame, or CW_NEVER; the same on every rank. */
CW_API int64_t cw_renderer_next_sample(const cw_renderer *renderer);
/* Collective, once the run has reached that time, `ns`. `next_event_ns` is cw_outcome's `next.ns`. */
CW_API bool cw_renderer_sample(cw_renderer *renderer, int64_t ns, int64_t next_event_ns, cw_error *error);
/* Collective, and once only: takes the last frame, as that of time `ns`, and writes the files. */
CW_API bool cw_renderer_finish(cw_renderer *renderer, int64_t ns, cw_error *error);
/* Collective, just before a checkpoint is written in `folder`: keeps the frames there, and appends to its note. */
CW_API bool cw_renderer_save(cw_renderer *renderer, const char *folder, cw_buffer *note, cw_error *error);
/* Collective, before the first sample of a run resumed from time `ns`. `note` holds only what cw_renderer_save
 * appended. If the frames cannot be continued it warns and starts anew, or fails if that would replace a file. */
CW_API bool cw_renderer_resume(cw_renderer *renderer, const char *folder, const cw_buffer *note, int64_t ns,
                               cw_error *error);
/* Writes the path of a file in the folder of `frames`, cut to `size` bytes, and returns `path`. */
CW_API const char *cw_frame_path(const char *folder, size_t number, char *path, size_t size);
/* The distance between the ticks of a legend: the least of 1, 2 or 5 times a power of ten that is not under `least`. */
CW_API double cw_tick_step(double least);

typedef struct {
    double seconds;
    const char *name;
} cw_time_unit;

/* The unit in which pictures give times up to so many seconds: s, min, h or d. */
CW_API cw_time_unit cw_time_unit_for(double seconds);
/* Not collective: draws a value for each row and column of the space, with a legend and a scale bar, and writes the PNG
 * as a data: URI, for the `src` of an image in a page. */
CW_API bool cw_print_map_uri(const cw_space *space, const double *values, const char *title,
                             const cw_colour_options *colours, FILE *out, cw_error *error);

/* ---- Playing a log ---- */

/* The outputs of one space's cells, read from a log of ours or of CD++. It serves one process, and plays once. */
typedef struct cw_replay cw_replay;

/* A NULL path is standard input, and a NULL space the first. The project gives the size and the initial values; it was
 * loaded with a NULL world and must outlive the replay. Without one the log is read twice, and a cell is `?` until its
 * first output. */
CW_API cw_replay *cw_replay_open(const char *path, cw_project *project, const char *space, cw_error *error);
/* NULL is allowed. */
CW_API void cw_replay_close(cw_replay *replay);
/* Plays the log up to and including `stop_ns`, and writes its pictures. */
CW_API bool cw_replay_render(cw_replay *replay, const cw_picture_options *options, int64_t stop_ns, cw_error *error);

#define CW_MAX_COLUMN_WIDTH 100

typedef struct {
    int64_t first_ns, interval; /* no interval gives a frame for each time stamp */
    const char *port;
    uint64_t bare_plane; /* print only the numbers of this plane, counted from 1 */
    int width, decimals; /* from 1 and from 0 to CW_MAX_COLUMN_WIDTH; these two have no default */
    bool blank_zeros;
} cw_text_options;

/* Plays the whole log as grids of text, as CD++'s drawlog does. It stops early if `out` fails; ferror tells. */
CW_API bool cw_replay_print(cw_replay *replay, const cw_text_options *options, FILE *out, cw_error *error);

/* ---- Describing a project ---- */

/* Writes an outline of the components, and lists the files. */
CW_API void cw_project_write_summary(const cw_project *project, FILE *out);
/* Writes each token of the rules, with its place. It fails only for lack of memory. */
CW_API bool cw_project_write_tokens(const cw_project *project, FILE *out, cw_error *error);

/* ---- Files of the caller's own ---- */

/* A file that appears whole or not at all, as the states and pictures above do, so that a failure never destroys an
 * earlier result. A device or a pipe is written in place. */
typedef struct {
    FILE *stream; /* the other fields are private */
    const char *path;
    char *target, *draft;
} cw_output_file;

/* Checks that `path` could be written, and leaves no trace. */
CW_API bool cw_output_path_check(const char *path, cw_error *error);
/* `path` must last until the file is closed. */
CW_API bool cw_output_file_open(cw_output_file *file, const char *path, cw_error *error);
/* Puts the file in place if `keep`, and else drops it and returns false, leaving `error` as it is. */
CW_API bool cw_output_file_close(cw_output_file *file, bool keep, cw_error *error);
/* One field of a CSV file. A text is cut to the length of an error's, and no spreadsheet takes it for a formula. */
CW_API void cw_csv_text(const char *text, FILE *out);
/* A number reads back exactly, and `?` is an empty field. */
CW_API void cw_csv_number(double number, FILE *out);

#ifdef __cplusplus
}
#endif

#endif
