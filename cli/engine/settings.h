/* The options that every simulating command takes. */
#ifndef CLI_ENGINE_SETTINGS_H
#define CLI_ENGINE_SETTINGS_H

#include "cli/plugins.h"

extern const option_group synchronisation_options, emulation_options, reporting_options, checkpoint_options,
    partition_options;

#define ENGINE_OPTION_GROUPS                                                                                           \
    &reporting_options, &synchronisation_options, &emulation_options, &checkpoint_options, &plugin_options

typedef struct {
    cw_simulation_options simulation; /* `kernel.sync` is never the default */
    uint32_t lps;
    const char *stats, *trace, *rollback_report;
    bool prints_digest, quiet, progress;
    const char *checkpoint, *resume;
    int64_t checkpoint_wall_ns, checkpoint_virtual_ns; /* intervals, or CW_NEVER */
    int64_t wall_limit_ns;
    bool accepts_new_plugins;
} settings;

extern const char *const cancellation_names[], *const scheduler_names[], *const gvt_names[], *const throttle_names[],
                                                                                                 *const routing_names[];

/* Whether an option, without its dashes, means anything under that value of --sync. */
bool mode_uses_option(const char *mode, const char *name);

/* A failure is a wrong call. */
bool settings_read(const arguments *given, cw_world *world, const plugins *offers, settings *chosen, cw_error *error);

#endif
