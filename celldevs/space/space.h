/* A cell space: what the model says of it, and while a simulation exists, this rank's blocks. */
#ifndef CELLDEVS_SPACE_SPACE_H
#define CELLDEVS_SPACE_SPACE_H

#include "celldevs/space/layout.h"
#include "celldevs/space/slabs.h"
#include "celldevs/space/word_operations.h"
#include "devs/layer.h"

typedef struct cw_block cw_block;
typedef struct cw_pass cw_pass;

typedef struct {
    cw_box box;
    uint32_t rules;
} cw_zone;

typedef struct {
    cw_box box;
    uint32_t lp;
} cw_placement;

/* A linked port of one cell. The model's port has its index. */
typedef struct {
    cw_port port;
    int32_t rules;
    uint32_t slot; /* for an input: where its block keeps the last value */
} cw_cell_port;

typedef struct {
    uint32_t block, cell_port;
} cw_block_port;

/* The planes of a block, by number. Those before the layers change as it runs; an absent one is CW_NONE. */
typedef struct {
    uint32_t variables, latest, timer, quantum, first_change, ports, layers, count;
} cw_planes;

typedef struct {
    uint32_t count;
    double values[CW_MOST_CODES];
} cw_palette;

struct cw_space {
    cw_model *model;
    cw_component component;
    const char *name;
    cw_space_type type;
    cw_space_setup setup;
    uint32_t port_count, layer_count, variable_count, broadcast_count; /* the ports include `out` */
    cw_name *sent_names, *received_names;                              /* of each port, in links and logs */
    uint64_t cell_count;
    int64_t number_stride[CW_MAX_DIMENSIONS];
    int64_t reach_low[CW_MAX_DIMENSIONS], reach_high[CW_MAX_DIMENSIONS];
    cw_buffer zones, placements, cell_ports;
    bool tracks_first_change;
    cw_appearance appearance;

    cw_simulation *simulation;
    uint32_t first_node;
    uint64_t id;
    cw_tiling tiling;
    cw_layout layout;
    cw_planes planes;
    double *background; /* a stored value for the ports, and one for each variable */
    bool quiet;         /* cells that see only the background stay as they are, or for cells in C, may do so */
    bool lazy;          /* the blocks of such cells do not exist until an event reaches them */
    bool narrow;        /* see narrow.h */
    cw_palette palette;
    bool loaded, has_inactive_cells, out_of_memory;
    int64_t lookahead;
    uint64_t first_digest, state_digest; /* of a lazy space, if it were all background */
    cw_buffer blocks;                    /* those that exist in this process */
    cw_buffer ports_by_block;            /* of cw_block_port */
    cw_buffer halos;                     /* of cw_halo_pattern pointers */
    cw_table halo_index;
    cw_buffer halo_scratch;
    uint64_t *scratch_set;
    cw_slabs slabs;
    cw_pass *pass;
};

void cw_space_destroy(cw_space *space);
/* The shortest offset that reaches the same cell as the neighbour's, or that is as surely outside a bounded space. */
int64_t cw_space_offset(const cw_space *space, uint32_t neighbor, uint32_t dimension);
void cw_space_position(const cw_space *space, uint64_t number, int64_t *position);
uint64_t cw_space_number(const cw_space *space, const int64_t *position);

static inline cw_cell_port *cw_cell_port_of(const cw_space *space, cw_port port)
{
    return (cw_cell_port *)space->cell_ports.data + cw_port_at(space->model, port)->index;
}

#endif
