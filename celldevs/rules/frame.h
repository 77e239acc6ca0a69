/* All that rules see of a block of cells, whether interpreted or compiled.
 *
 * A value takes `width` doubles. With a width of 1 it is a number. Otherwise its first double is a tuple's length, or
 * 0 for a number; the elements or the number follow, and the rest are 0. Every `?` that rules store or return is the
 * one bit pattern of NAN, so that values can be hashed and compared as bytes.
 *
 * A cell is an index into planes that include the halo. Cell i of plane p starts at (p * plane_size + i) * width. */
#ifndef CELLDEVS_RULES_FRAME_H
#define CELLDEVS_RULES_FRAME_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    CW_RULE_FIRED,
    CW_RULE_UNDECIDED, /* none is true, but one is undefined or random: nothing changes */
    CW_RULE_NONE_HOLDS,
    CW_RULE_FAULT
} cw_verdict;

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
    int64_t (*coordinate)(const cw_frame *frame, ptrdiff_t cell, uint32_t dimension);
    void (*port_value)(const cw_frame *frame, ptrdiff_t cell, uint32_t input, double *value);
    void (*send)(cw_frame *frame, ptrdiff_t cell, uint32_t output, const double *value);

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
    uint64_t *changed; /* plane_size / 64 words a port; all zero on entry */
};

/* Evaluates one cell, and assigns its variables. */
typedef cw_verdict cw_evaluate(const void *code, cw_frame *frame, ptrdiff_t cell);

/* Evaluates, many at a time, cells whose bits are set in `todo` (plane_size / 64 words), and clears the bits of those
 * it settles; the others are untouched and go to cw_evaluate. It settles only cells whose rule has a delay from 0 to
 * under 2^31. For each change it sets the bit in `changed` and writes `next`, and `delays` unless the delay is uniform.
 * It may read any plane at every neighbour of every cell of a non-zero word, and leave anything in `next` and `delays`
 * where there is no change. */
typedef void cw_sweep(cw_frame *frame, uint64_t *todo);

#endif
