/* The model as loaded for one combination of values. A group keeps it for as long as its members are of that one. */
#ifndef CLI_SWEEP_COMBINATION_H
#define CLI_SWEEP_COMBINATION_H

#include "cli/plugins.h"
#include "cli/sweep/request.h"

typedef struct {
    uint64_t number;
    cw_project *project; /* NULL if it could not be loaded, as `failure` says */
    cw_space *space;     /* of the maps, if any are wanted and there is one */
    uint32_t plane;
    cw_error failure;
    cw_error notes;   /* what loading it said, and loading the reference did not */
    bool is_compiled; /* or is not to be */
    double seconds_interpreted;
} loaded_combination;

/* The reference is the first combination that loads. It gives the maps their grid, and the report its names. */
typedef struct {
    cw_world *group;
    const sweep_request *request;
    model_source *source;
    bool prints, shows_notes; /* what loading the reference says */
    cw_buffer said;           /* hashes of all that */
    cw_error *listener;       /* takes what else the model says; NULL while the reference loads */
    loaded_combination reference, other;
    const arguments *given;
    plugins *offers;
    cw_error reload_failure; /* once there has been one, no member can run */
} combination_loader;

/* Collective in `world`, which all groups make up. Fails if no combination of the first few loads. */
bool combinations_begin(combination_loader *self, cw_world *world, cw_error *error);
/* Collective in the group: the model for that member. Models in C++ are loaded afresh for each, with their plug-ins. */
loaded_combination *combinations_get(combination_loader *self, uint64_t member);
void combinations_release(combination_loader *self);

/* Adds a text to those that go in a member's row. */
void notes_add(cw_error *notes, const char *prefix, const char *text);
size_t map_cells(const cw_space *space);

#endif
