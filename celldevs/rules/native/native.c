#include "celldevs/rules/program.h"

bool cw_programs_compile(cw_world *world, cw_program *const *programs, size_t count, bool only_cached, cw_error *error)
{
    (void)world, (void)programs, (void)count, (void)only_cached;
    return cw_error_set(error, "this version cannot compile rules");
}
