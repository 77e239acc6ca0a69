/* The named functions, predicates, distributions and constants of the rule language. */
#ifndef CELLDEVS_RULES_FUNCTIONS_FUNCTIONS_H
#define CELLDEVS_RULES_FUNCTIONS_FUNCTIONS_H

#include <cellwarp/kernel.h>

#include "celldevs/rules/frame.h"

/* In this and the next, one of the function pointers is set. */
typedef struct {
    const char *name;
    double (*unary)(double a);
    double (*binary)(double a, double b);
    double (*dividing)(double a, double b, double tolerance);
    const char *operation;    /* its name in runtime/operations.h, if generated code need not call it */
    const char *for_integers; /* the same, where a and b are small integers and b is not 0 */
    bool predicate;           /* gives 1 or 0, for `?` too */
} cw_function;

typedef struct {
    const char *name;
    double (*unary)(cw_random *random, float a);
    double (*binary)(cw_random *random, float a, float b);
    double (*of_unit)(float unit, float a, float b); /* for one that needs a single uniform number */
    uint32_t arity;
} cw_distribution;

typedef struct {
    const char *name;
    double value;
} cw_constant;

/* Each table ends with a NULL name. */
extern const cw_function cw_functions[];
extern const cw_distribution cw_distributions[];
extern const cw_constant cw_constants[];

/* Neither gives an infinity. An argument that is not taken is 0. */
double cw_function_call(uint32_t function, double a, double b, double tolerance);
double cw_distribution_draw(const cw_frame *frame, ptrdiff_t cell, uint32_t place, uint32_t distribution, double a,
                            double b);
/* Whether it is known that no draw gives `?`. */
bool cw_distribution_is_defined(uint32_t distribution, double a, double b);
/* The same as cw_distribution_draw for the cells of a mask. The other of the 64 results are 0. */
void cw_distribution_draw_word(const cw_frame *frame, ptrdiff_t word, uint64_t mask, uint32_t place,
                               uint32_t distribution, double a, double b, double *drawn);

#endif
