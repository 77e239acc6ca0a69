#include "celldevs/space/pass.h"

#include <stdarg.h>

bool cw_pass_claims_failure(cw_pass *pass, size_t place)
{
    pass->disturbed = true;
    if (pass->probing)
        return false;
    const uint64_t id = cw_block_cell_id(pass->block, place);
    if (id >= pass->failed_id)
        return false;
    pass->failed_id = id;
    return true;
}

void cw_pass_describe(const cw_pass *pass, size_t place, cw_error *text)
{
    char name[CW_NAME_TEXT], time[CW_TIME_TEXT];
    cw_simulation_name(pass->node->simulation, cw_block_cell_id(pass->block, place), name);
    cw_error_set(text, "cell %s at %s", name, cw_time_format(pass->node->now.ns, time));
}

void cw_pass_fail(cw_pass *pass, size_t place, const cw_location *where, const char *format, ...)
{
    if (!cw_pass_claims_failure(pass, place))
        return;
    cw_error cell, cause;
    cw_pass_describe(pass, place, &cell);
    va_list arguments;
    va_start(arguments, format);
    cw_error_set_list(&cause, format, arguments);
    va_end(arguments);
    if (where)
        cw_error_at(&pass->failure, where, "%s: %s", cell.message, cause.message);
    else
        cw_error_set(&pass->failure, "%s: %s", cell.message, cause.message);
}
