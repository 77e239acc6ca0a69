#include <cellwarp/models.h>

#include "models/watershed3d/watershed3d.h"
#include "models/wildfire/wildfire.h"

const cw_cell_binding *const *cw_builtin_cells(void)
{
    static const cw_cell_binding *const cells[] = {&cw_wildfire, &cw_watershed, &cw_watershed3d, NULL};
    return cells;
}
