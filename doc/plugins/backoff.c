/* A state-saving strategy as a plug-in. It spaces restore points by how long an object tends to run between rollbacks.
 *
 *     cc -shared -fPIC backoff.c -o backoff.so $(pkg-config --cflags cellwarp)
 *     mpiexec -n 2 cellwarp run MODEL.ma --plugin backoff.so --state-saving backoff:32
 */
#include <cellwarp/statesave.h>

static bool restore_point(const cw_save_profile *profile, uint32_t longest)
{
    const uint64_t slices_between_rollbacks = profile->slices / (profile->rollbacks + 1);
    return profile->slices_since_restore_point >= longest ||
           4 * profile->slices_since_restore_point >= slices_between_rollbacks;
}

static cw_save_choice save(cw_save_message message, uint32_t longest)
{
    (void)longest;
    return message.changes_state ? CW_SAVE_FIRST_CHANGE : CW_SAVE_NEVER;
}

static const cw_strategy backoff = {
    .name = "backoff", .default_parameter = 16, .restore_point = restore_point, .save = save};

CW_PLUGIN;
CW_PLUGIN_STRATEGIES(&backoff);
