/* The options that say which model to load and how, shared by the commands that load one. */
#ifndef CLI_MODEL_MODEL_SOURCE_H
#define CLI_MODEL_MODEL_SOURCE_H

#include <cellwarp/output.h>

#include "cli/arguments.h"

extern const option_group model_options;

typedef enum { RULES_AUTO, RULES_COMPILED, RULES_INTERPRETED } rules_mode;

/* Reads --rules. */
bool option_rules(const arguments *given, rules_mode *rules, cw_error *error);

typedef struct {
    const char *path;
    cw_load_options load; /* warnings go briefly to standard error, unless the caller changes that */
    char **overrides;
    size_t warning_count;
} model_source;

/* The lists and `source` must outlive the project. A failure is a wrong call. Release the source in either case. */
bool model_source_read(const arguments *given, const cw_atomic_binding *const *atomics,
                       const cw_cell_binding *const *cells, model_source *source, cw_error *error);
/* Loads the model that a log came from, in this process alone and without warnings. */
cw_project *model_source_load_for_log(model_source *source, cw_error *error);
void model_source_release(model_source *source);

/* Collective: a series of all the project's spaces. */
cw_series *series_of_project(cw_world *world, cw_project *project, const cw_series_options *options, cw_error *error);
/* NULL if the space has no rasters. */
const cw_landscape *landscape_of_space(cw_project *project, const cw_space *space);

#endif
