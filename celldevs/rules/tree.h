/* A parsed program, as the interpreter and the code generator walk it. */
#ifndef CELLDEVS_RULES_TREE_H
#define CELLDEVS_RULES_TREE_H

#include "celldevs/rules/native/shared_object.h"
#include "celldevs/rules/runtime/scalar.h"
#include "celldevs/rules/syntax/lexer.h"
#include "celldevs/rules/types.h"

/* Of brackets, calls, `not` and signs. It bounds the recursion of all that walks a tree. */
#define CW_MAX_RULE_NESTING 256

/* Each comment says what `index` and the operands are. */
typedef enum {
    /* Numbers. */
    CW_NODE_CONSTANT,
    CW_NODE_TIME,
    CW_NODE_ARITHMETIC, /* a chain, taken from the left */
    CW_NODE_CALL,       /* a function; its arguments */
    CW_NODE_DRAW,       /* a distribution; its arguments */
    CW_NODE_COUNT,      /* a plane; the value to count */
    CW_NODE_POSITION,   /* -; the dimension */
    CW_NODE_CHOICE,     /* -; a condition, then values for true, for false and perhaps for undefined */
    CW_NODE_ELEMENT,    /* which; the tuple */
    CW_NODE_SEND,       /* an output; the value */
    CW_NODE_UNKNOWN,    /* a cw_unknown */
    /* Values, which may be tuples. */
    CW_NODE_NEIGHBOR, /* a plane */
    CW_NODE_VARIABLE,
    CW_NODE_BROADCAST,
    CW_NODE_INPUT, /* an input, or CW_THIS_PORT */
    CW_NODE_TUPLE, /* its length; the elements */
    /* Conditions. */
    CW_NODE_TRUTH,
    CW_NODE_COMPARISON, /* a chain of two */
    CW_NODE_NOT,
    CW_NODE_LOGIC, /* a chain, taken from the left */
    /* Statements, besides CW_NODE_SEND and CW_NODE_UNKNOWN. */
    CW_NODE_ASSIGNMENT, /* a variable; the value */
    CW_NODE_OUTPUT      /* a port; the value */
} cw_rule_node_kind;

#define CW_THIS_PORT UINT32_MAX

/* A reference to nothing, which is a fault only if it is evaluated. */
typedef enum {
    CW_UNKNOWN_NEIGHBOR,
    CW_UNKNOWN_ARITY,
    CW_UNKNOWN_PORT,
    CW_UNKNOWN_VARIABLE,
    CW_UNKNOWN_OUTPUT,
    CW_UNKNOWN_KINDS
} cw_unknown;

typedef enum {
    CW_ADD,
    CW_SUBTRACT,
    CW_MULTIPLY,
    CW_DIVIDE,
    CW_EQUAL,
    CW_UNEQUAL,
    CW_LESS,
    CW_AT_MOST,
    CW_GREATER,
    CW_AT_LEAST,
    CW_AND,
    CW_OR,
    CW_XOR,
    CW_IMP,
    CW_EQV
} cw_operator;

/* What a node, or one below it, does. */
enum {
    CW_SENDS = 1,
    CW_MAY_FAULT = 2,    /* even without tuples */
    CW_DRAWS_OPENLY = 4, /* outside cellPos, tuples and `!`, where CD++ does not look */
    CW_CALLS_BACK = 8    /* needs the library or the engine */
};

typedef struct cw_rule_node cw_rule_node;
struct cw_rule_node {
    cw_rule_node_kind kind;
    cw_operator joiner; /* in a chain, what joins this to the operands before it */
    uint32_t traits;
    uint32_t index;
    union {
        double number;       /* of a constant */
        cw_real_truth truth; /* of CW_NODE_TRUTH */
        uint32_t neighbor;
        uint32_t place; /* of a draw, in the program */
    };
    cw_rule_node *operands, *next;
    const cw_token *token;
};

typedef struct {
    const cw_rule_node *condition, *delay;
    const cw_rule_node *statements; /* assignments, then outputs and sends */
    const cw_token *token;
} cw_rule;

typedef struct cw_rule_set cw_rule_set;
struct cw_rule_set {
    const cw_program *program;
    const char *name;
    cw_location where;
    const cw_rule *rules, *end;
    const cw_rule_node *nodes, *nodes_end;
    const cw_rule_set *otherwise;
    bool random, handles_input;
};

struct cw_program {
    cw_rule_scope scope;
    uint32_t width;
    cw_tokens tokens;
    cw_rule_node *nodes;
    cw_rule *rules;
    cw_rule_set *sets;
    cw_rule_runner *runners;
    uint32_t node_count, rule_count, set_count, draw_count;
    const cw_token **rounded; /* the literals that rounding alters, by value; NULL-ended */
    size_t rounded_count;
    cw_shared_object native;
};

static inline bool cw_rule_node_is_condition(const cw_rule_node *node)
{
    return node->kind >= CW_NODE_TRUTH && node->kind <= CW_NODE_LOGIC;
}

static inline bool cw_rule_node_may_be_tuple(const cw_rule_node *node)
{
    return node->kind >= CW_NODE_NEIGHBOR && node->kind <= CW_NODE_TUPLE;
}

static inline bool cw_rule_node_compares_tuples(const cw_program *program, const cw_rule_node *comparison)
{
    const cw_rule_node *left = comparison->operands, *right = left->next;
    return program->width > 1 && (right->joiner == CW_EQUAL || right->joiner == CW_UNEQUAL) &&
           (cw_rule_node_may_be_tuple(left) || cw_rule_node_may_be_tuple(right));
}

static inline uint32_t cw_rule_node_number(const cw_program *program, const cw_rule_node *node)
{
    return (uint32_t)(node - program->nodes);
}

static inline uint32_t cw_rule_number(const cw_program *program, const cw_rule *rule)
{
    return (uint32_t)(rule - program->rules);
}

static inline bool cw_rule_always_holds(const cw_rule *rule)
{
    return rule->condition->kind == CW_NODE_TRUTH && rule->condition->truth.yes;
}

#endif
