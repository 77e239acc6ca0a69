/* The rule language on one cell, for the interpreter and for generated code alike. The headers of this folder are
 * pasted into generated code, so they use only what a freestanding compiler has. */
#ifndef CELLDEVS_RULES_RUNTIME_SCALAR_H
#define CELLDEVS_RULES_RUNTIME_SCALAR_H

#include "celldevs/rules/frame.h"

#define CW_INLINE static inline __attribute__((always_inline))
#define CW_UNDEFINED __builtin_nan("")
#define CW_LARGEST __DBL_MAX__
#define CW_DELAY_LIMIT 0x1p31 /* milliseconds */

typedef double cw_real;

CW_INLINE double cw_real_splat(double a)
{
    return a;
}

CW_INLINE double cw_real_select(bool which, double yes, double no)
{
    return which ? yes : no;
}

CW_INLINE bool cw_real_invert(bool a)
{
    return !a;
}

CW_INLINE bool cw_real_below(double a, double b)
{
    return a < b;
}

CW_INLINE bool cw_real_up_to(double a, double b)
{
    return a <= b;
}

CW_INLINE bool cw_real_exactly(double a, double b)
{
    return a == b;
}

CW_INLINE bool cw_real_undefined(double a)
{
    return __builtin_isnan(a);
}

CW_INLINE double cw_real_with_sign_of(double magnitude, double a)
{
    return __builtin_copysign(magnitude, a);
}

CW_INLINE double cw_real_abs(double a)
{
    return __builtin_fabs(a);
}

CW_INLINE bool cw_real_finite(double a)
{
    return cw_real_abs(a) <= CW_LARGEST;
}

CW_INLINE double cw_real_saturate(double a)
{
    return __builtin_expect(cw_real_abs(a) > CW_LARGEST, 0) ? __builtin_copysign(CW_LARGEST, a) : a;
}

CW_INLINE double cw_real_floor(double a)
{
    return __builtin_floor(a);
}

CW_INLINE double cw_real_ceil(double a)
{
    return __builtin_ceil(a);
}

CW_INLINE double cw_real_round(double a)
{
    return __builtin_rint(a);
}

CW_INLINE double cw_real_sqrt(double a)
{
    return __builtin_sqrt(a);
}

#define REAL double
#define MASK bool
#define OP(name) cw_real_##name
#include "celldevs/rules/runtime/operations.h"

/* ---- Faults ---- */

/* cw_frame.fault is a node's number (for a conflict, a rule's) times CW_FAULT_CAUSES, plus one of these. */
typedef enum {
    CW_FAULT_NONE,
    CW_FAULT_UNKNOWN_NAME,
    CW_FAULT_TUPLE_AS_NUMBER,
    CW_FAULT_NO_SUCH_ELEMENT,
    CW_FAULT_NO_SUCH_DIMENSION,
    CW_FAULT_CONFLICT,
    CW_FAULT_NO_MEMORY,
    CW_FAULT_CAUSES
} cw_fault_cause;

/* The first fault stands. Evaluation goes on with `?` to the end of the condition, or of the rule. */
static inline double cw_fault(cw_frame *frame, uint32_t node, cw_fault_cause cause)
{
    if (!frame->fault)
        frame->fault = node * CW_FAULT_CAUSES + cause;
    return CW_UNDEFINED;
}

static inline double cw_position(cw_frame *frame, ptrdiff_t cell, double dimension, uint32_t dimensions, uint32_t node)
{
    if (dimension > -1 && dimension < dimensions)
        return (double)frame->coordinate(frame, cell, (uint32_t)dimension);
    return cw_fault(frame, node, CW_FAULT_NO_SUCH_DIMENSION);
}

/* ---- Values of `width` doubles, as frame.h lays them out ---- */

/* The number, or a tuple's first element. */
CW_INLINE double cw_value_head(const double *value, ptrdiff_t width)
{
    return value[width > 1];
}

CW_INLINE uint32_t cw_value_length(const double *value, ptrdiff_t width)
{
    return width > 1 ? (uint32_t)value[0] : 0;
}

CW_INLINE double cw_value_number(const double *value, ptrdiff_t width, cw_frame *frame, uint32_t node)
{
    return cw_value_length(value, width) ? cw_fault(frame, node, CW_FAULT_TUPLE_AS_NUMBER)
                                         : cw_value_head(value, width);
}

static inline double cw_value_element(const double *value, ptrdiff_t width, uint32_t element, cw_frame *frame,
                                      uint32_t node)
{
    const uint32_t length = cw_value_length(value, width);
    if (!length)
        return CW_UNDEFINED;
    return element < length ? value[1 + element] : cw_fault(frame, node, CW_FAULT_NO_SUCH_ELEMENT);
}

/* Makes a number if `length` is 0, and else a tuple. The caller fills in the rest. */
CW_INLINE void cw_value_begin(double *value, ptrdiff_t width, uint32_t length)
{
    value[0] = length;
    for (ptrdiff_t i = 1; i < width; i++)
        value[i] = 0;
}

CW_INLINE void cw_value_set(double *value, ptrdiff_t width, double number)
{
    cw_value_begin(value, width, 0);
    value[width > 1] = cw_real_canonical(number);
}

CW_INLINE void cw_value_copy(double *to, const double *from, ptrdiff_t width)
{
    for (ptrdiff_t i = 0; i < width; i++)
        to[i] = cw_real_canonical(from[i]);
}

static inline bool cw_value_equal(const double *a, const double *b, ptrdiff_t width, double tolerance)
{
    bool equal = cw_value_length(a, width) == cw_value_length(b, width);
    for (ptrdiff_t i = width > 1; equal && i < width; i++)
        equal = cw_real_equal(a[i], b[i], tolerance).yes;
    return equal;
}

CW_INLINE double cw_real_count(const double *plane, ptrdiff_t cell, const ptrdiff_t *offsets, uint32_t neighbors,
                               ptrdiff_t width, double wanted, bool uniform, double tolerance)
{
    (void)uniform;
    int32_t count = 0;
#pragma GCC unroll 9
    for (uint32_t i = 0; i < neighbors; i++)
        count += cw_real_equal(cw_value_head(plane + (offsets[i] + cell) * width, width), wanted, tolerance).yes;
    return count;
}

/* ---- What generated code calls back, so that no compiler can compute it differently ---- */

typedef struct {
    double (*call)(uint32_t function, double a, double b, double tolerance);
    double (*draw)(const cw_frame *frame, ptrdiff_t cell, uint32_t place, uint32_t distribution, double a, double b);
    void (*draw_word)(const cw_frame *frame, ptrdiff_t word, uint64_t mask, uint32_t place, uint32_t distribution,
                      double a, double b, double *drawn);
    cw_evaluate *no_rule_fired;
} cw_rule_library;

/* Generated code exports `cw_library`, for the loader to fill, and `cw_sets`, an array of these. */
typedef struct {
    cw_evaluate *evaluate;
    cw_tabulate *tabulate;
    cw_sweep *sweep;
    cw_sweep_results results;
} cw_native_set;

#endif
