#include "tests/celldevs/rules/random_rules.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "celldevs/rules/functions/functions.h"

#define PICK(random, ...) pick((random), (const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    cw_random *random;
    cw_buffer *text;
    bool tuples;
    rule_style style;
} author;

uint32_t draw_below(cw_random *random, uint32_t limit)
{
    return (uint32_t)(cw_random_bits(random) % limit);
}

static const char *pick(cw_random *random, const char *const *choices)
{
    uint32_t count = 1;
    while (choices[count])
        count++;
    return choices[draw_below(random, count)];
}

/* Few comparisons, which many rules and neighbours repeat; sums of them; and constant results. */
static const char *repetitive_form_of(cw_random *random, char symbol, int depth)
{
    switch (symbol) {
    case 'B':
        return PICK(random, "(0,0)", "(0,1)", "(-1,-1)", "(1,0)", "(0,-1)", "(1,1)", "$v");
    case 'T':
        return PICK(random, "B = 1", "B != 1", "B != 0", "B > 0", "1 <= B", "isundefined(B)", "B = ?");
    case 'U':
        return PICK(random, "truecount", "falsecount", "undefcount", "if(T,1,0)", "if(T and T,2,5)", "if(not T,0,3)",
                    "1");
    case 'C':
        if (depth <= 0)
            return "T";
        return PICK(random, "T", "T", "U Q K", "K Q U + U", "U + U + U Q 4", "not (T or C)", "(C J C)",
                    "(T or T and C)", "random < 0.5", "remainder(cellpos(0),2) = 0", "ifu(T,B,K,U) Q B");
    case 'V':
        return PICK(random, "K", "K", "K", "B", "if(T,B,K)", "U * 0.5", "randint(3)", "fractional(B)",
                    "remainder(B,K)");
    case 'D':
        return PICK(random, "100", "100", "7", "0", "{if(T,3,K)}");
    default:
        return NULL;
    }
}

/* The grammar: each capital stands for one of its forms. A leaf takes the place of anything that lies too deep. */
static const char *form_of(const author *writer, char symbol, int depth)
{
    cw_random *random = writer->random;
    const bool wild = writer->style == WILD_RULES && !draw_below(random, 8);
    const char *repetitive = writer->style == REPETITIVE_RULES ? repetitive_form_of(random, symbol, depth) : NULL;
    if (repetitive)
        return repetitive;
    switch (symbol) {
    case 'K':
        return PICK(random, "0", "0", "1", "1", "2", "3", "-1", "-0", "0.5", "2.5", "?", "inf", "-inf", "1e-8",
                    "1e300");
    case 'R':
        return PICK(random, "(0,0)", "(0,0)", "(0,1)", "(-1,-1)", "(1,0)~a", "(0,0)~a", "(0,-1)~b", "(1,1)~height",
                    "$v", "$w", "portvalue(wind)");
    case 'L':
        if (wild)
            return PICK(random, "send(alarm,V)", "send(alarm,V)", "R!0", "R!2", "portvalue(in)", "portvalue(thisport)",
                        "(5,5)", "$x", "cellpos(R)");
        if (writer->tuples && draw_below(random, 2))
            return PICK(random, "K", "R!0", "[K,L]!1");
        return PICK(random, "K", "K", "R", "R", "R", "R", "R", "truecount", "falsecount", "undefcount", "time",
                    "cellpos(1)", "random");
    case 'N':
        if (depth <= 0)
            return "L";
        return PICK(random, "L", "L", "(N O N)", "(N O N)", "N O N O N", "(L + L - L + L)", "(L * L / L * L)", "-N",
                    "F", "F", "F", "if(C,N,N)", "ifu(C,N,N,N)", "statecount(N)", "statecount(K,~a)", "uniform(N,N)");
    case 'O':
        return PICK(random, "+", "-", "*", "/");
    case 'V':
        return writer->tuples ? PICK(random, "N", "R", "[L,L]", "[L,K,L]") : "N";
    case 'Q':
        return PICK(random, "=", "=", "!=", "<", "<=", ">", ">=");
    case 'J':
        return PICK(random, "and", "and", "and", "or", "or", "xor", "imp", "eqv");
    case 'C':
        if (depth <= 0)
            return PICK(random, "L Q L", "R Q K", "V = V");
        return PICK(random, "N Q N", "R Q K", "V != V", "truecount Q K", "P", "not C", "(C J C)", "C J C J C",
                    "(C or C and C)", "not (C and C or C)");
    case 'G':
        return PICK(random, "(0,0) = 1 and C", "(0,0) = 1 and $v >= 0 and C", "(0,0) = 1", "C and C", "C", "C");
    case 'D':
        return PICK(random, "100", "100", "100", "100", "2.5", "0", "{N}", "-1");
    case 'A':
        if (wild)
            return "{send(alarm,V); ~a := V; ~a := L;}";
        return PICK(random, "{V}", "{V}", "{(0,0)}", "{~b := V; ~out := V;}", "{~a := $v;} {$v := V; $w := $v;}",
                    "{} {$w := V;}");
    default:
        return NULL;
    }
}

/* Half are among the first in the table, which generated code computes itself. */
static const cw_function *draw_function(cw_random *random, bool predicate)
{
    uint32_t count = 1;
    while (cw_functions[count].name)
        count++;
    for (;;) {
        const cw_function *function = &cw_functions[draw_below(random, count)];
        if (function->predicate == predicate && (function->operation || !draw_below(random, 5)))
            return function;
    }
}

static void expand(const author *writer, const char *form, int depth)
{
    for (; *form; form++) {
        if (*form == 'F' || *form == 'P') {
            const cw_function *function = draw_function(writer->random, *form == 'P');
            text_add(writer->text, "%s", function->name);
            expand(writer, function->unary ? "(N)" : "(N,N)", depth);
            continue;
        }
        const char *chosen = form_of(writer, *form, depth);
        if (chosen)
            expand(writer, chosen, depth - 1);
        else
            text_add(writer->text, "%c", *form);
    }
}

void draw_rule_set(cw_random *random, uint32_t width, rule_style style, cw_buffer *text)
{
    const author writer = {random, text, width > 1, style};
    for (uint32_t rules = 1 + draw_below(random, style == REPETITIVE_RULES ? 9 : 4); rules; rules--)
        expand(&writer, " A D {G}", 3 + (int)draw_below(random, 2));
    if (draw_below(random, 2))
        expand(&writer, " A D {t}", 4);
}

static double draw_number(cw_random *random, double tolerance)
{
    const double awkward[] = {NAN,       -NAN,       INFINITY,     -INFINITY,     DBL_MAX,
                              -DBL_MAX,  -0.0,       DBL_TRUE_MIN, 1 + tolerance, 1 - tolerance,
                              tolerance, -tolerance, 2.5,          -1.5,          1e200};
    if (draw_below(random, 2))
        return draw_below(random, 3);
    const double number = awkward[draw_below(random, LENGTH(awkward))];
    return draw_below(random, 4) ? number : nextafter(number, draw_below(random, 2) ? 5 : -5);
}

void draw_values(cw_random *random, const rig *block, double *values, size_t count)
{
    const uint32_t width = block->width;
    memset(values, 0, count * width * sizeof *values);
    for (double *value = values; value < values + count * width; value += width) {
        const uint32_t length = draw_below(random, 4) ? 0 : draw_below(random, width);
        value[0] = length;
        for (uint32_t i = 0; i < length || i == 0; i++)
            value[(width > 1) + i] = draw_number(random, block->space.tolerance);
    }
}
