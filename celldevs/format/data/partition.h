/* A CD++ partition file: `machine : item item ...`, where an item is an atomic model or a range of cells. */
#ifndef CELLDEVS_FORMAT_DATA_PARTITION_H
#define CELLDEVS_FORMAT_DATA_PARTITION_H

#include "celldevs/format/project.h"

/* Collective. On one rank, where CD++ ignores the file, one that does not fit the model only draws a warning. */
bool cw_load_partition(cw_project *project, const char *name, cw_error *error);

#endif
