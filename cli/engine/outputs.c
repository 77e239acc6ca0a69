#include "cli/engine/outputs.h"

#include "cli/file_claims.h"
#include "cli/output_names.h"

bool outputs_check(const arguments *given, cw_world *world, cw_error *error)
{
    file_claims claims = {0};
    const bool ok = cw_world_rank(world) != 0 ||
                    (claim_inputs(&claims, given, NULL, error) &&
                     claim_outputs(&claims, given, CW_NAMES("stats", "trace", "rollback-report"), error) &&
                     run_output_names_fit(given, error));
    claims_release(&claims);
    return cw_world_agree(world, ok, error);
}
