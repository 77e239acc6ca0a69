/* Cell-DEVS: cell spaces as components of a DEVS model, written in C or loaded from CD++ files. Errors and collective
 * calls are as in <cellwarp/kernel.h>. Cells are numbered row-major, the last coordinate fastest. */
#ifndef CELLWARP_CELLDEVS_H
#define CELLWARP_CELLDEVS_H

#include <cellwarp/devs.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CW_MAX_NEIGHBORS 4096
#define CW_MAX_PLANES 256 /* of ports and layers together, and of variables */
#define CW_MAX_TUPLE 256
#define CW_DEFAULT_TOLERANCE 1e-8

/* ---- Cell spaces in C ---- */

typedef struct cw_space cw_space;
typedef struct cw_cell cw_cell;

typedef enum { CW_TRANSPORT, CW_INERTIAL } cw_delay_kind;

/* Runs when a neighbour has emitted or a broadcast has come, under the rules of cw_object_type. If most of a space
 * starts with its default value, it is also tried on such a cell, inside and at each border, as the simulation is
 * created. */
typedef void cw_cell_transition(cw_cell *cell, const void *parameters);

/* cw_add_space copies all of this but `parameters`. Name lists are NULL-ended, or NULL. */
typedef struct {
    uint32_t dimensions;
    int64_t size[CW_MAX_DIMENSIONS];
    bool wrapped;
    cw_delay_kind delay;
    uint32_t neighbor_count;
    const int32_t *neighbors;      /* `dimensions` numbers each; the zero offset must be one of them */
    const char *const *ports;      /* published besides `out`, which is plane 0; these are planes 1 and up */
    const char *const *layers;     /* read-only planes, after the ports; `?` unless a raster fills them */
    const char *const *variables;  /* private to a cell, and 0 at first */
    const char *const *broadcasts; /* inputs of the space that reach every cell; `?` at first */
    double tolerance;              /* a smaller change is no change; 0 is exact */
    cw_cell_transition *transition;
    double (*initial_value)(const int64_t *position, const void *parameters); /* of all ports; default 0 */
    const void *parameters;
    /* A promise, for transport delays only: no change is published with a shorter delay, in nanoseconds. It lets other
     * LPs run further without speculating. To break it is a model error. */
    int64_t lookahead;
    /* So many of the last variables only keep accounts for a report, and are left out of the digest. Nothing that a
     * cell publishes may depend on them. */
    uint32_t tallies;
} cw_space_type;

/* The symbol without a number serves what was built when cw_space_type had no `lookahead`. */
#define cw_add_space cw_add_space_2
/* Before the simulation is created. The space belongs to the model. NULL after a mistake, which cw_model_check reports.
 */
CW_API cw_space *cw_add_space(cw_model *model, cw_component parent, const char *name, const cw_space_type *type);
/* The space as a coupled model, for cw_input and cw_output. */
CW_API cw_component cw_space_component(const cw_space *space);
/* As given to cw_add_space; it lasts as long as the space. */
CW_API const char *cw_space_name(const cw_space *space);
/* The space's own copy of its type. */
CW_API const cw_space_type *cw_space_type_of(const cw_space *space);
/* A port of one cell, to link inside the space; the cell gains it if it is new. A position outside the space is a
 * mistake of the model. Outputs named `out` or `out_PORT` carry what the cell publishes. */
CW_API cw_port cw_cell_input_port(cw_space *space, const int64_t *position, const char *name);
CW_API cw_port cw_cell_output_port(cw_space *space, const int64_t *position, const char *name);

/* The functions of a cw_cell are for its transition only. An index out of range is a model error, as by cw_cell_fail.
 */

/* What the neighbour of that index last published on a plane; `?` beyond a bounded border. */
CW_API double cw_cell_neighbor(const cw_cell *cell, uint32_t neighbor, uint32_t plane);
/* What this cell last published; a value that is still delayed does not show. */
CW_API double cw_cell_own(const cw_cell *cell, uint32_t plane);
/* To read or to set, until the transition returns. It is rolled back with the cell. */
CW_API double *cw_cell_variable(cw_cell *cell, uint32_t variable);
/* The last value that came to that input of the space. */
CW_API double cw_cell_broadcast(const cw_cell *cell, uint32_t broadcast);
/* Counted from 0. */
CW_API int64_t cw_cell_coordinate(const cw_cell *cell, uint32_t dimension);
/* In nanoseconds. */
CW_API int64_t cw_cell_now(const cw_cell *cell);
/* A stream keyed by the seed, the cell, the time and the round. Each call starts it anew. */
CW_API cw_random cw_cell_draws(const cw_cell *cell);
/* Publishes after `delay` nanoseconds if the value is a change, as the space's kind of delay says. A negative delay
 * is a model error. */
CW_API void cw_cell_publish(cw_cell *cell, uint32_t port, double value, int64_t delay);
/* A model error, reported with the cell's name and the time if it commits. The transition still has to return. */
CW_API void cw_cell_fail(cw_cell *cell, const char *format, ...) CW_PRINTF(2);

/* ---- Reading a space between runs ---- */

/* Before the simulation is created: keep the time at which each cell's `out` first changes. */
CW_API void cw_space_track_first_change(cw_space *space);

#define CW_PLANE_FIRST_CHANGE UINT32_MAX /* seconds; `?` where there was none */
#define CW_PLANE_VARIABLE(index) (CW_MAX_PLANES + (uint32_t)(index))

/* The cells at first + k * step, for k under count, in each dimension. */
typedef struct {
    int64_t first[CW_MAX_DIMENSIONS], count[CW_MAX_DIMENSIONS], step[CW_MAX_DIMENSIONS];
} cw_window;

/* Collective: fills `values` row-major, on every rank. Read a large space a window at a time. A tuple gives its
 * first element. All is `?` if there is no such plane, or no simulation. */
CW_API void cw_space_read(cw_space *space, uint32_t plane, const cw_window *window, double *values);

typedef struct {
    uint64_t count;
    double least, most; /* 0 if the count is */
} cw_plane_tally;

/* Collective: the cells whose value on a plane is from `low` to `high`. Each rank goes through only its own. */
CW_API cw_plane_tally cw_space_tally(cw_space *space, uint32_t plane, double low, double high);

/* While the space has a simulation, as in a binding's `start`: a stream keyed by the seed, the space's name and
 * `place`. It is the same on every rank, and apart from those of the cells. */
CW_API cw_random cw_space_draws(const cw_space *space, uint32_t place);

/* ---- How pictures show a space ---- */

typedef struct {
    const char *name;
    double low, high; /* from `low` to under `high` */
    uint8_t rgb[3];
} cw_value_class;

typedef struct {
    const char *port;
    const cw_value_class *classes; /* optional; ended by one without a name */
    bool is_time;                  /* the values are seconds */
    const char *unit;              /* optional, as UDUNITS writes it: "m3/s" */
    bool is_water;                 /* it is drawn in blues unless the user chooses */
} cw_port_look;

/* Gives ports their default colours and legends. The list ends with a NULL port, and must outlive the space. */
CW_API void cw_space_set_looks(cw_space *space, const cw_port_look *looks);
/* All but `port` is zero if the model has said nothing of that port. */
CW_API cw_port_look cw_space_look(const cw_space *space, const char *port);

typedef struct {
    const char *name;
    int64_t row, column;
} cw_marker;

/* Places to mark on a map. The list ends with a NULL name and must outlive the space. It is read when a map is drawn.
 */
CW_API void cw_space_set_markers(cw_space *space, const cw_marker *markers);
/* The distance on the ground between columns, which gives a map its scale bar. */
CW_API void cw_space_set_cell_width(cw_space *space, double metres);

/* ---- Rasters ---- */

/* The rasters that a .ma file gives a space, all on one grid. Row 0 is at the top of the map. */
typedef struct cw_landscape cw_landscape;

typedef struct {
    int64_t rows, columns;
    double cell_width, cell_height; /* metres on the ground; 0 if the rasters do not say */
} cw_grid;

/* Where the scale varies over the map, the size of a cell is that at the centre. */
CW_API cw_grid cw_landscape_grid(const cw_landscape *landscape);
typedef struct {
    double left, right, bottom, top;
} cw_map_extent;

/* In the rasters' own coordinates. */
CW_API cw_map_extent cw_landscape_extent(const cw_landscape *landscape);
/* The cell at a point in the rasters' own coordinates. It may lie outside the grid. */
CW_API void cw_landscape_locate(const cw_landscape *landscape, double x, double y, double *row, double *column);
/* The same for a point in degrees of WGS 84. Fails if the rasters are not tied to the globe. */
CW_API bool cw_landscape_locate_lon_lat(const cw_landscape *landscape, double longitude, double latitude, double *row,
                                        double *column, cw_error *error);
/* The bearing of true north at the centre, in degrees clockwise from the top of the map; 0 if the rasters do not say.
 * Add it to a true bearing to get one on the grid. */
CW_API double cw_landscape_true_north(const cw_landscape *landscape);
/* A layer's value in one cell of the grid, or `?` if any raster has no data there. The cell lies inside the
 * grid. It reads the files on this rank, so it is for setting a model up, not for a transition. */
CW_API bool cw_landscape_sample(cw_landscape *landscape, uint32_t layer, int64_t row, int64_t column, double *value,
                                cw_error *error);
/* The same for a whole row. With a layer that is not there, a cell that has data gives 0. */
CW_API bool cw_landscape_read_row(cw_landscape *landscape, uint32_t layer, int64_t row, double *values,
                                  cw_error *error);

typedef struct {
    const char *name; /* as the raster declares it, or NULL */
    double metres;    /* 0 unless it is a known unit of length */
} cw_unit;

/* The unit of a layer's values, which are not converted. */
CW_API cw_unit cw_landscape_unit(const cw_landscape *landscape, uint32_t layer);

/* The texts must outlive the landscape. */
typedef struct {
    double least, most;
    const char *what; /* follows "an impossible" */
    const char *mend; /* a sentence, or NULL */
} cw_layer_limits;

/* While a model is set up: a value of an active cell that is beyond the limits, or is -9999, is then refused with its
 * row and column when the layer is read. */
CW_API void cw_landscape_limit(cw_landscape *landscape, uint32_t layer, const cw_layer_limits *limits);

/* ---- Models that a .ma file can name ---- */

/* The keys of a .ma section. A getter leaves `value` alone if the key is absent and not required. */
typedef struct cw_parameters cw_parameters;

/* In lower case, and valid as long as the project; NULL if absent. */
CW_API const char *cw_parameter_word(cw_parameters *parameters, const char *key);
/* The word of that index, or NULL. A position is one word even if it was written with spaces. */
CW_API const char *cw_parameter_nth(cw_parameters *parameters, const char *key, size_t index);
/* Fails, with the file and line, if the word is no number or is `?`. */
CW_API bool cw_parameter_number(cw_parameters *parameters, const char *key, bool required, double *value,
                                cw_error *error);
/* In nanoseconds, from any form that cw_time_parse reads. */
CW_API bool cw_parameter_time(cw_parameters *parameters, const char *key, bool required, int64_t *value,
                              cw_error *error);
/* Collective: as cw_read_lines, for the file that the key names, if it is present. The file is sought like the model's
 * others, and its lines count in the project's fingerprint. */
CW_API bool cw_parameter_lines(cw_parameters *parameters, const char *key,
                               bool (*on_line)(void *user, const char *text, cw_error *error), void *user,
                               cw_error *error);
/* The name of the section, in lower case. */
CW_API const char *cw_parameter_section_name(const cw_parameters *parameters);
/* The keys of another section of the file; NULL if there is none of that name. */
CW_API cw_parameters *cw_parameter_section(const cw_parameters *parameters, const char *name);
/* Those of the coupled model that holds this component; NULL for top, and for a section that is no component. */
CW_API cw_parameters *cw_parameter_parent(const cw_parameters *parameters);
/* Counts the components as they are written, depth first, from 1 for top; 0 for a section that is none. */
CW_API size_t cw_parameter_ordinal(const cw_parameters *parameters);
/* For a model that draws while it is loaded: a stream keyed by the `seed` of cw_load_options and the section's name. */
CW_API cw_random cw_parameter_draws(const cw_parameters *parameters);
/* The `legacy_rules` of cw_load_options: the model must have the state and the behaviour that it had in release 0.1. */
CW_API bool cw_parameter_legacy_rules(const cw_parameters *parameters);
/* Declares the numbers that an input of the model accepts, besides `?`. An event outside them is then refused at its
 * own file and line when it is loaded. What other models send is not checked. `most` may be infinite. */
CW_API bool cw_parameter_bound_input(cw_parameters *parameters, const char *input, double least, double most,
                                     cw_error *error);
/* Lets the key `reload` replace that layer of a cell model during the run. Every cell then makes a transition, as for a
 * broadcast, and must take the new values into account. */
CW_API bool cw_parameter_allow_reload(cw_parameters *parameters, const char *layer, cw_error *error);
/* An error at the key's file and line, or the section's. Always false. */
CW_API bool cw_parameter_refuse(cw_parameters *parameters, const char *key, cw_error *error, const char *format, ...)
    CW_PRINTF(4);
/* The same at one of the key's words, such as the name of a layer. */
CW_API bool cw_parameter_refuse_word(cw_parameters *parameters, const char *key, const char *word, cw_error *error,
                                     const char *format, ...) CW_PRINTF(5);
/* A warning at the key's place. Lines after the first give the mend. */
CW_API void cw_parameter_warn(cw_parameters *parameters, const char *key, const char *format, ...) CW_PRINTF(3);
/* One line that tells the user what the model has chosen. It is shown after the section's name. */
CW_API void cw_parameter_note(cw_parameters *parameters, const char *format, ...) CW_PRINTF(2);
/* For a costly step of setting up: the one rank that leads takes it, and then all call cw_parameter_share, which
 * copies that rank's bytes to the others. It fails everywhere if `ok` is false anywhere. */
CW_API bool cw_parameter_leads(const cw_parameters *parameters);
CW_API bool cw_parameter_share(cw_parameters *parameters, bool ok, void *bytes, size_t size, cw_error *error);

/* How a run ended, and who hears what its cell models say of it. */
typedef struct {
    int64_t end_ns;
    bool exhausted; /* nothing was left to do */
    void *user;
    void (*on_remark)(void *user, const cw_space *space, bool is_warning, const char *text); /* called on rank 0 */
} cw_run_report;

/* One line for the user, from a binding's `report`. Only what rank 0 says is heard. */
CW_API void cw_report_note(const cw_run_report *report, const cw_space *space, const char *format, ...) CW_PRINTF(3);
CW_API void cw_report_warning(const cw_run_report *report, const cw_space *space, const char *format, ...) CW_PRINTF(3);

/* An atomic model, for `components : name@Type`. */
typedef struct cw_atomic_binding {
    const cw_atomic_type *type;
    uint32_t longest_tuple;                                                     /* that it emits */
    bool (*configure)(void *state, cw_parameters *parameters, cw_error *error); /* optional; fills the first state */
    /* Optional, for a model whose ports are known only once it has read its section: returns the type of this one
     * instance, which has the state size of `type` and outlives the project. Every rank calls it. Such a model may go
     * on reading its keys as long as the project lasts. As in CD++, a link may use any of its ports the other way: its
     * outputs are then numbered as further inputs, and its inputs as further outputs. */
    const cw_atomic_type *(*instantiate)(const struct cw_atomic_binding *binding, void *state,
                                         cw_parameters *parameters, cw_error *error);
} cw_atomic_binding;

/* A cell's behaviour in C, for `localTransition : @Name`. */
typedef struct {
    const char *name;
    size_t parameters_size;
    /* `type` comes with what the section says; this adds the transition and whatever else the model fixes, such as its
     * neighbours, ports and variables. `landscape` is NULL if the space has no rasters. Every rank calls it. */
    bool (*configure)(cw_space_type *type, void *model_parameters, cw_landscape *landscape, cw_parameters *parameters,
                      cw_error *error);
    /* Optional: links cells once the space has been added. */
    void (*connect)(cw_model *model, cw_space *space, const void *model_parameters);
    /* Optional: says what came of a run. Every rank calls it, so it may call cw_space_read. */
    void (*report)(cw_space *space, const void *model_parameters, const cw_run_report *report);
    /* Optional: runs on every rank when the simulation is created, once the initial values can be read. */
    bool (*start)(cw_space *space, void *model_parameters, cw_parameters *parameters, cw_error *error);
} cw_cell_binding;

#define CW_PLUGIN_ATOMICS(...) CW_API const cw_atomic_binding *const cw_plugin_atomics[] = {__VA_ARGS__, NULL}
/* A plug-in that learns of its atomic models only as it runs defines this instead. The list is NULL-ended. */
CW_API const cw_atomic_binding *const *cw_plugin_find_atomics(cw_error *error);
#define CW_PLUGIN_CELLS(...) CW_API const cw_cell_binding *const cw_plugin_cells[] = {__VA_ARGS__, NULL}

/* ---- Loading CD++ files ---- */

typedef enum { CW_DIALECT_CURRENT, CW_DIALECT_CLASSIC } cw_dialect;
typedef enum { CW_QUANTUM_FIXED, CW_QUANTUM_GROWS_ON_CHANGE, CW_QUANTUM_SHRINKS_ON_CHANGE } cw_quantum_strategy;

typedef struct {
    const char *events, *partition; /* a .ev file or a table of events, and a partition file */
    /* NULL-ended `[SECTION.]KEY=VALUE` texts, each replacing a key of the .ma file; `layer=NAME FILE` replaces or adds
     * that one layer. Without a section, the key is that of the one section that has it, or of the one cell space. */
    const char *const *overrides;
    cw_dialect dialect;
    bool no_preprocessing, check_rule_conflicts;
    bool exact; /* compare with no tolerance */
    /* Keep the rules of release 0.1 where they have been corrected since. To resume, set it as
     * cw_checkpoint_has_legacy_rules says. */
    bool legacy_rules;
    double tolerance; /* default CW_DEFAULT_TOLERANCE */
    double quantum, quantum_ratio;
    cw_quantum_strategy quantum_strategy;
    const cw_atomic_binding *const *atomics; /* NULL-ended */
    const cw_cell_binding *const *cells;
    void *user;
    /* Called on rank 0. `brief` is one line; `full` also shows the text and the mend. */
    void (*on_warning)(void *user, const char *brief, const char *full);
    void (*on_note)(void *user, const char *text); /* on rank 0, for what a model has chosen */
    cw_order order;
    uint64_t seed;      /* that of the simulation to come; see cw_parameter_draws */
    bool keeps_rasters; /* in memory, up to 16 million cells each, for a project that makes many simulations */
    const struct cw_project *lender; /* its open rasters serve this project too, so it must be destroyed later */
} cw_load_options;

/* A loaded .ma file, with all that it names. */
typedef struct cw_project cw_project;

/* Collective. Only rank 0 needs the text files. A .val is read now, and the other files of initial values
 * when the simulation is created. */
CW_API cw_project *cw_project_load(cw_world *world, const char *path, const cw_load_options *options, cw_error *error);
/* After its simulation has been destroyed. It takes the model and the spaces with it. NULL is allowed. */
CW_API void cw_project_destroy(cw_project *project);
/* Whether a model has called cw_parameter_draws, so that another seed needs another load. */
CW_API bool cw_project_depends_on_seed(const cw_project *project);
/* For cw_simulation_create; it belongs to the project. */
CW_API cw_model *cw_project_model(cw_project *project);
/* The cell spaces in order of their ids, then NULL. */
CW_API cw_space *cw_project_space(cw_project *project, size_t index);
/* The space of that name in any letter case, or with a NULL name the first. The error lists those that there are. */
CW_API cw_space *cw_project_find_space(cw_project *project, const char *name, cw_error *error);
/* The rasters of the space of that index, or NULL if it has none. They belong to the project. */
CW_API cw_landscape *cw_project_landscape(cw_project *project, size_t index);
/* The paths of all files that the project reads, sidecars of rasters too, as found on rank 0, then NULL. */
CW_API const char *cw_project_input(const cw_project *project, size_t index);
/* Collective: checks the files that are otherwise read only when the simulation is created. */
CW_API bool cw_project_check_data(cw_project *project, cw_error *error);
/* A hash of the model's words, the values in its text files and the options that alter results; not of comments,
 * layout, file names or the cells of rasters. It is complete once the simulation is created or the data checked. */
CW_API uint64_t cw_project_fingerprint(const cw_project *project);
/* Collective, after a run: lets each cell model in C say what came of it. */
CW_API void cw_project_report(cw_project *project, const cw_run_report *report);
/* Roughly how long the compiler would take; the same on every rank. */
CW_API double cw_project_compile_seconds(const cw_project *project);
/* Collective. Rules are interpreted until this succeeds, before or between runs; the results are the same.
 * With `only_cached` it fails rather than start the compiler. */
CW_API bool cw_project_compile(cw_project *project, bool only_cached, cw_error *error);
/* Writes the path of the C compiler that this process would start, cut to `size` bytes. False if it finds none. */
CW_API bool cw_compiler_path(char *path, size_t size);

/* ---- Reading text as the loader does ---- */

/* Calls `on_line` with each line of a file, as UTF-8 without its end, whatever the encoding, the line ends or gzip
 * compression. It stops at the first false, and puts the file and the line before that error. Not collective. */
CW_API bool cw_read_lines(const char *path, bool (*on_line)(void *user, const char *text, cw_error *error), void *user,
                          cw_error *error);
/* The name in the NULL-ended list that `word` most likely misspells, or NULL. Letter case is ignored. */
CW_API const char *cw_nearest_name(const char *word, const char *const *names);

#ifdef __cplusplus
}
#endif

#endif
