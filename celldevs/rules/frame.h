/* All that rules see of a block of cells, whether interpreted or compiled.
 *
 * A value takes `width` doubles. With a width of 1 it is a number. Otherwise its first double is a tuple's length, or
 * 0 for a number; the elements or the number follow, and the rest are 0. Every `?` that rules store or return is the
 * one bit pattern of NAN, so that values can be hashed and compared as bytes.
 *
 * A cell is an index into planes that include the halo. Cell i of plane p starts at (p * plane_size + i) * width. */
#ifndef CELLDEVS_RULES_FRAME_H
#define CELLDEVS_RULES_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    CW_RULE_FIRED,
    CW_RULE_UNDECIDED, /* none is true, but one is undefined or random: nothing changes */
    CW_RULE_NONE_HOLDS,
    CW_RULE_FAULT
} cw_verdict;

enum { CW_WORDS_AT_ONCE = 8, CW_MOST_TABLES = 64, CW_MOST_DELAYS = 12, CW_MOST_CONSTANTS = 32, CW_VARYING_DELAY = -1 };

/* Delays here are whole milliseconds. */
typedef struct {
    double value;
    int64_t delay;
    uint32_t port;
} cw_constant_output;

/* How to read what a sweep leaves in the frame. It sorts cells into classes by their delays, and says only where a
 * constant is published: whether that is a change is left to its caller. */
typedef struct {
    uint32_t delay_count, constant_count, table_count;
    bool uses_lanes; /* without this, it reads cells only through its tables */
    bool computes;   /* any value that is not among the constants */
    bool finds_undecided;
    int64_t delays[CW_MOST_DELAYS];
    cw_constant_output constants[CW_MOST_CONSTANTS];
} cw_sweep_results;

typedef struct cw_frame cw_frame;
struct cw_frame {
    const double *planes; /* published ports, then layers */
    double *variables;
    ptrdiff_t plane_size;     /* a multiple of 64 */
    const ptrdiff_t *offsets; /* from a cell to each neighbour */
    const double *broadcasts;
    double tolerance, time_ms;
    uint64_t seed;
    int64_t time_ns;
    uint32_t round;
    uint32_t this_port; /* the input being handled */

    uint64_t (*cell_id)(const cw_frame *frame, ptrdiff_t cell);
    size_t (*list_ids)(const cw_frame *frame, ptrdiff_t word, uint64_t mask, uint64_t *ids); /* returns how many */
    int64_t (*coordinate)(const cw_frame *frame, ptrdiff_t cell, uint32_t dimension);
    void (*port_value)(const cw_frame *frame, ptrdiff_t cell, uint32_t input, double *value);
    void (*send)(cw_frame *frame, ptrdiff_t cell, uint32_t output, const double *value);

    bool skips_idle_delays; /* a rule whose value equals `reference` may give the delay 0 */

    /* Results for one cell. */
    uint32_t rule;  /* that fired, numbered across the program */
    uint32_t fault; /* for cw_program_explain */
    double delay;   /* milliseconds, as computed */
    uint32_t output_count;
    uint32_t *output_ports; /* in the order written */
    double *output_values;

    /* For a sweep: planes by port, and one of delays, indexed like `planes`. */
    const double *reference; /* what a new value must differ from to be a change */
    double *next, *delays;
    /* Sets of cells, `set_stride` words apart. That is a multiple of CW_WORDS_AT_ONCE. */
    ptrdiff_t set_stride;
    uint64_t *changed;   /* by port; empty on entry */
    uint64_t *timed;     /* by class of delay: the cells whose changes, if any, have that delay */
    uint64_t *fired;     /* by constant output; empty on entry */
    uint64_t *undecided; /* see CW_RULE_UNDECIDED; empty on entry */
    /* CW_MOST_TABLES more such sets, with `reach` + 1 words to spare at both ends. */
    uint64_t *tables;
    ptrdiff_t table_stride;
    ptrdiff_t reach;           /* in words, from any cell to its neighbours */
    const double *upcoming[2]; /* planes that the next slice will need: fetching them overlaps with computing */
    /* If the rules use cellPos: a plane for each dimension, counted from the block's corner. */
    const double *coordinates;
    const int64_t *corner;
};

/* Evaluates one cell, and assigns its variables. */
typedef cw_verdict cw_evaluate(const void *code, cw_frame *frame, ptrdiff_t cell);

/* Fills the tables that the sweep will read for these cells. */
typedef void cw_tabulate(const cw_frame *frame, const uint64_t *todo);

/* Evaluates, many at a time, cells whose bits are set in `todo` (set_stride words), and clears the bits of those
 * it settles; the others are untouched and go to cw_evaluate. It settles only undecided cells, and those whose rule has
 * a delay from 0 to under 2^31. For each change that it computes, it sets the bit in `changed` and writes `next`, and
 * `delays` if its class varies. It may read any plane at every neighbour of every cell of a non-zero word, and leave
 * anything in `next` and `delays` where there is no change. */
typedef void cw_sweep(cw_frame *frame, uint64_t *todo);

#endif
