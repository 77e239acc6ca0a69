/* How a space is shown. None of it changes a result. */
#include <string.h>

#include "celldevs/space/space.h"

void cw_space_set_looks(cw_space *space, const cw_port_look *looks)
{
    if (space)
        space->appearance.looks = looks;
}

void cw_space_set_markers(cw_space *space, const cw_marker *markers)
{
    if (space)
        space->appearance.markers = markers;
}

void cw_space_set_cell_width(cw_space *space, double metres)
{
    if (space)
        space->appearance.cell_width = metres;
}

cw_port_look cw_space_look(const cw_space *space, const char *port)
{
    for (const cw_port_look *look = space->appearance.looks; look && look->port; look++)
        if (!strcmp(look->port, port))
            return *look;
    return (cw_port_look){.port = port};
}

const cw_appearance *cw_space_appearance(const cw_space *space)
{
    return &space->appearance;
}
