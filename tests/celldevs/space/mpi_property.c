/* The digest property on real ranks. Prints the rollbacks, antimessages and migrations that it saw. */
#include <inttypes.h>
#include <stdio.h>

#include "tests/celldevs/space/random_run.h"

int main(void)
{
    cw_error error;
    cw_world *world = cw_world_open(&error);
    activity seen = {0};
    bool ok = world;
    for (uint64_t seed = 0; ok && seed < 2 * OPTION_COMBINATIONS; seed += 3)
        ok = check_random_case(world, 1000 * cw_world_size(world) + seed, &seen, &error);
    if (cw_world_rank(world) == 0 && ok)
        printf("%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", seen.rollbacks, seen.antimessages, seen.migrations);
    else if (cw_world_rank(world) == 0)
        fprintf(stderr, "%s\n", error.message);
    cw_world_close(world);
    return !ok;
}
