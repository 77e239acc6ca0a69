/* What the operators and the simplest functions mean. This is written without branches, and included once for single
 * numbers and once for vectors of them. The includer defines REAL, MASK, OP(name) and the primitives: splat, select,
 * invert, below, up_to, exactly, undefined, with_sign_of, saturate, abs, floor, ceil, round and sqrt. Arithmetic here
 * may give an infinity, for the caller to saturate.
 */

/* Undefined is neither. */
typedef struct {
    MASK yes, no;
} OP(truth);

CW_INLINE MASK OP(both_undefined)(REAL a, REAL b)
{
    const MASK second = OP(undefined)(b);
    return OP(undefined)(a) & second;
}

CW_INLINE REAL OP(canonical)(REAL a)
{
    return OP(select)(OP(undefined)(a), OP(splat)(CW_UNDEFINED), a);
}

/* ---- Comparisons ---- */

CW_INLINE OP(truth) OP(known)(MASK yes)
{
    return (OP(truth)){yes, OP(invert)(yes)};
}

CW_INLINE OP(truth) OP(truth_of)(bool yes, bool no)
{
    return (OP(truth)){OP(below)(OP(splat)(0), OP(splat)(yes)), OP(below)(OP(splat)(0), OP(splat)(no))};
}

CW_INLINE MASK OP(near)(REAL a, REAL b, double tolerance)
{
    if (tolerance == 0)
        return OP(exactly)(a, b);
    const MASK not_above = OP(up_to)(a, b + tolerance);
    return OP(up_to)(b - tolerance, a) & not_above;
}

CW_INLINE OP(truth) OP(equal)(REAL a, REAL b, double tolerance)
{
    const MASK neither = OP(both_undefined)(a, b);
    return OP(known)(OP(near)(a, b, tolerance) | neither);
}

CW_INLINE OP(truth) OP(unequal)(REAL a, REAL b, double tolerance)
{
    return OP(known)(OP(equal)(a, b, tolerance).no);
}

CW_INLINE OP(truth) OP(less)(REAL a, REAL b, double tolerance)
{
    (void)tolerance;
    const MASK neither = OP(both_undefined)(a, b);
    return (OP(truth)){OP(below)(a, b), OP(up_to)(b, a) | neither};
}

CW_INLINE OP(truth) OP(greater)(REAL a, REAL b, double tolerance)
{
    return OP(less)(b, a, tolerance);
}

CW_INLINE OP(truth) OP(at_most)(REAL a, REAL b, double tolerance)
{
    const MASK neither = OP(both_undefined)(a, b);
    return (OP(truth)){OP(up_to)(a, b + tolerance) | neither, OP(below)(b + tolerance, a)};
}

CW_INLINE OP(truth) OP(at_least)(REAL a, REAL b, double tolerance)
{
    const MASK neither = OP(both_undefined)(a, b);
    return (OP(truth)){OP(up_to)(b - tolerance, a) | neither, OP(below)(a, b - tolerance)};
}

/* ---- Logic ---- */

CW_INLINE OP(truth) OP(negation)(OP(truth) a)
{
    return (OP(truth)){a.no, a.yes};
}

CW_INLINE OP(truth) OP(conjunction)(OP(truth) a, OP(truth) b)
{
    return (OP(truth)){a.yes & b.yes, a.no | b.no};
}

CW_INLINE OP(truth) OP(disjunction)(OP(truth) a, OP(truth) b)
{
    return (OP(truth)){a.yes | b.yes, a.no & b.no};
}

CW_INLINE OP(truth) OP(exclusion)(OP(truth) a, OP(truth) b)
{
    return (OP(truth)){(a.yes & b.no) | (a.no & b.yes), (a.yes & b.yes) | (a.no & b.no)};
}

CW_INLINE OP(truth) OP(implication)(OP(truth) a, OP(truth) b)
{
    return OP(disjunction)(OP(negation)(a), b);
}

CW_INLINE OP(truth) OP(equivalence)(OP(truth) a, OP(truth) b)
{
    return OP(known)(OP(invert)((a.yes ^ b.yes) | (a.no ^ b.no)));
}

CW_INLINE MASK OP(undecided)(OP(truth) a)
{
    return OP(invert)(a.yes | a.no);
}

/* ---- Arithmetic ---- */

CW_INLINE REAL OP(divide)(REAL a, REAL b, double tolerance)
{
    return OP(select)(OP(near)(b, OP(splat)(0), tolerance), OP(splat)(CW_UNDEFINED), a / b);
}

CW_INLINE REAL OP(negate)(REAL a)
{
    return -a;
}

CW_INLINE REAL OP(sign)(REAL a)
{
    const REAL zero = OP(splat)(0);
    return OP(select)(OP(below)(zero, a), OP(splat)(1), OP(select)(OP(below)(a, zero), OP(splat)(-1), OP(abs)(a)));
}

CW_INLINE REAL OP(min)(REAL a, REAL b)
{
    const MASK spoils = OP(undefined)(b);
    return OP(select)(OP(below)(b, a) | spoils, b, a);
}

CW_INLINE REAL OP(max)(REAL a, REAL b)
{
    const MASK spoils = OP(undefined)(b);
    return OP(select)(OP(below)(a, b) | spoils, b, a);
}

/* As modf, for which an infinity is whole. */
CW_INLINE REAL OP(fractional)(REAL a)
{
    const REAL size = OP(abs)(OP(saturate)(a));
    return OP(with_sign_of)(size - OP(floor)(size), a);
}

/* ---- Predicates, as 1 or 0 ---- */

CW_INLINE REAL OP(indicator)(MASK holds)
{
    return OP(select)(holds, OP(splat)(1), OP(splat)(0));
}

CW_INLINE MASK OP(whole)(REAL a)
{
    return OP(exactly)(OP(floor)(a), a);
}

CW_INLINE REAL OP(is_undefined)(REAL a)
{
    return OP(indicator)(OP(undefined)(a));
}

CW_INLINE REAL OP(is_whole)(REAL a)
{
    return OP(indicator)(OP(whole)(a));
}

CW_INLINE REAL OP(is_even)(REAL a)
{
    const MASK halves = OP(whole)(a / 2);
    return OP(indicator)(OP(whole)(a) & halves);
}

CW_INLINE REAL OP(is_odd)(REAL a)
{
    const MASK leaves_half = OP(invert)(OP(whole)(a / 2));
    return OP(indicator)(OP(whole)(a) & leaves_half);
}

/* ---- The remainder, where a quotient that is rounded down is exact ---- */

CW_INLINE MASK OP(is_integer)(REAL a)
{
    const MASK small = OP(below)(OP(abs)(a), OP(splat)(0x1p31));
    return OP(whole)(a) & small;
}

CW_INLINE MASK OP(divides_as_integers)(REAL a, REAL b)
{
    const MASK divisor = OP(is_integer)(b), not_zero = OP(below)(OP(splat)(0), OP(abs)(b));
    return OP(is_integer)(a) & divisor & not_zero;
}

CW_INLINE REAL OP(remainder)(REAL a, REAL b)
{
    return OP(with_sign_of)(OP(abs)(a) - OP(floor)(OP(abs)(a) / OP(abs)(b)) * OP(abs)(b), a);
}

/* ---- Counting neighbours ---- */

/* The includer defines this. `uniform` says that `wanted` is a constant. */
CW_INLINE REAL OP(count)(const double *plane, ptrdiff_t cell, const ptrdiff_t *offsets, uint32_t neighbors,
                         ptrdiff_t width, REAL wanted, bool uniform, double tolerance);

static __attribute__((noinline, pure, unused)) REAL OP(count_apart)(const double *plane, ptrdiff_t cell,
                                                                    const ptrdiff_t *offsets, uint32_t neighbors,
                                                                    ptrdiff_t width, REAL wanted, bool uniform,
                                                                    double tolerance)
{
    return OP(count)(plane, cell, offsets, neighbors, width, wanted, uniform, tolerance);
}

#undef REAL
#undef MASK
#undef OP
