/* The ports and links of a coupled model or a cell space. */
#ifndef CELLDEVS_FORMAT_MODEL_LINKS_H
#define CELLDEVS_FORMAT_MODEL_LINKS_H

#include "celldevs/format/project.h"

/* Call it once the children are there. */
bool cw_load_links(cw_project *project, cw_loaded_component *owner, cw_error *error);

/* `port`, `port@model` or `port@model(i,j)`. */
typedef struct {
    cw_cursor start;
    char port[CW_NAME_TEXT], model[CW_NAME_TEXT]; /* the model is empty if not written */
    bool is_cell;
    int64_t position[CW_MAX_DIMENSIONS];
} cw_link_end;

/* `space` is the one whose section is being read, or NULL. */
bool cw_read_link_end(cw_cursor *cursor, const cw_loaded_space *space, cw_link_end *end, cw_error *error);
/* Creates the port of a cell inside the space, and lets the rules know its name. */
bool cw_open_cell_port(cw_loaded_space *space, const cw_link_end *end, bool is_input, cw_port *port, cw_error *error);

#endif
