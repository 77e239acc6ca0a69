#include <cellwarp/models.h>

const cw_cell_binding *const *cw_builtin_cells(void)
{
    static const cw_cell_binding *const cells[] = {NULL};
    return cells;
}
