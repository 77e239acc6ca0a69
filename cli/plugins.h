/* Shared objects named with --plugin. They stay loaded until the program ends, or they are reloaded. */
#ifndef CLI_PLUGINS_H
#define CLI_PLUGINS_H

#include <cellwarp/celldevs.h>

#include "cli/arguments.h"

enum { MOST_OFFERS = 256 };

extern const option_group plugin_options;

typedef struct {
    cw_atomic_binding binding;
    cw_atomic_type type;
} widened_atomic;

/* NULL-ended. Atomics and cells include the built-in ones, after those of plug-ins. */
typedef struct {
    const cw_strategy *strategies[MOST_OFFERS + 1];
    const cw_gvt_plugin *gvts[MOST_OFFERS + 1];
    const cw_throttle_plugin *throttles[MOST_OFFERS + 1];
    const cw_atomic_binding *atomics[MOST_OFFERS + 1];
    const cw_cell_binding *cells[MOST_OFFERS + 1];
    widened_atomic widened[MOST_OFFERS]; /* copies of those from older plug-ins */
    cw_cell_binding widened_cells[MOST_OFFERS];
    uint64_t hashes[2 * MOST_OFFERS]; /* of the files that offer models */
    size_t hash_count;
    void *stateful[MOST_OFFERS]; /* those built from C++, whose statics outlast a run */
    size_t stateful_count;
} plugins;

/* Collective. */
bool plugins_load(const arguments *given, cw_world *world, plugins *offers, cw_error *error);
/* Collective: gives the stateful ones their first state again. No project that uses their models may run afterwards. */
bool plugins_reload(const arguments *given, cw_world *world, plugins *offers, cw_error *error);

#endif
