/* A loaded project, as the parts of the loader share it. */
#ifndef CELLDEVS_FORMAT_PROJECT_H
#define CELLDEVS_FORMAT_PROJECT_H

#include "celldevs/format/data/cell_store.h"
#include "celldevs/format/data/intake.h"
#include "celldevs/format/ma/document.h"
#include "celldevs/format/text/positions.h"
#include "celldevs/raster/landscape.h"

typedef struct {
    int64_t row;
    const double *numbers;
    const char *digits; /* in place of the numbers */
} cw_initial_row;

/* What a space's section says of its first state, in the order that it applies. */
typedef struct {
    bool has_value;
    cw_written_value value;
    double *variables;
    cw_list rows;               /* of cw_initial_row */
    cw_word val, map, stvalues; /* paths, or NULL texts */
    cw_cell_store val_cells;    /* on rank 0 */
    cw_intake after_val;        /* on rank 0 */
    uint64_t file_hash;
} cw_initial_state;

typedef struct {
    cw_project *project;
    cw_section *section;
    cw_space_type type;
    cw_space *space;
    const cw_cell_binding *binding; /* or else it has rules */
    cw_landscape *landscape;
    cw_list cell_inputs, cell_outputs; /* names */
    cw_list reloadable;                /* names of layers, as the binding allows */
    cw_list rule_sets;                 /* of cw_rule_text */
    size_t zone_count;
    cw_rule_scope scope;
    cw_program *program;
    cw_space_setup setup;
    cw_initial_state initial;
} cw_loaded_space;

/* An item of a partition file. */
typedef struct {
    cw_box cells; /* for a space */
    uint32_t machine;
} cw_assignment;

typedef struct cw_loaded_component cw_loaded_component;
struct cw_loaded_component {
    cw_section *section;
    const cw_loaded_component *parent;
    uint32_t depth;
    size_t ordinal; /* among the project's components, from 1 */
    cw_component id;
    const char *const *inputs, *const *outputs;
    const cw_atomic_type *atomic; /* at most one of these two */
    cw_loaded_space *space;
    cw_list assignments;
};

typedef struct {
    cw_port from, to;
    const cw_input_bounds *bounds; /* that the destination declares, or NULL */
} cw_loaded_link;

struct cw_project {
    cw_sources sources;
    cw_document document;
    cw_load_options options; /* its texts and lists are valid only while loading */
    cw_model *model;
    cw_list components, spaces, programs; /* pointers, in the order written */
    cw_list links;
    cw_list constants; /* of cw_named_constant */
    size_t event_count;
    uint32_t longest_tuple;
    uint64_t fingerprint; /* but for the spaces' files */
};

static inline cw_loaded_component *cw_loaded_component_at(const cw_project *project, size_t index)
{
    return ((cw_loaded_component **)project->components.items)[index];
}

static inline cw_loaded_space *cw_loaded_space_at(const cw_project *project, size_t index)
{
    return ((cw_loaded_space **)project->spaces.items)[index];
}

static inline void cw_project_admit_tuple(cw_project *project, uint32_t length)
{
    project->longest_tuple = length > project->longest_tuple ? length : project->longest_tuple;
}

/* Reports at `where` a mistake that the model has just kept. */
static inline bool cw_project_check_model(const cw_project *project, const cw_location *where, cw_error *error)
{
    return cw_model_check(project->model, error) || cw_error_at(error, where, "%s", error->message);
}

#endif
