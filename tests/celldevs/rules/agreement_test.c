/* The interpreter, compiled rules and the sweep agree bit for bit. PROPERTY_FIRST_SEED picks other random rules. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/rules/native/build.h"
#include "tests/celldevs/rules/random_rules.h"
#include "tests/support/suite.h"

enum { SETS = 15, ROUNDS = 4, SET_WORDS = CW_WORDS_AT_ONCE, SET_BITS = 64 * SET_WORDS };

/* So that any seed meets each verdict, cells that a sweep leaves, and each way of counting. */
#define EVERY_ENDING                                                                                                   \
    "{truecount + 10 * falsecount + 100 * statecount(-1.5) + 1000 * undefcount} 1 {(0,0) >= 1} {(5,5)} 1 {$v = 2}"

#define MAY_BE_UNDECIDED "1 1 {(0,1) > 0 and (1,0) < 2} {(0,0) + 1} 2 {(0,0) < 0}"

/* A sweep of several words at once. */
#define WITHOUT_LANES "1 1 {(0,0) = 1 and truecount + falsecount > 4} 2.5 2 {(0,1) != 1 or not truecount < 3} ? 1 {t}"

static const struct {
    uint32_t width;
    cw_delay_kind delay;
    double tolerance;
    cw_instruction_set instructions;
} batches[] = {
    {1, CW_TRANSPORT, 1e-8, CW_ISA_AVX512},   {1, CW_INERTIAL, 0, CW_ISA_AVX512},
    {1, CW_TRANSPORT, 1e-8, CW_ISA_AVX2},     {1, CW_INERTIAL, 1, CW_ISA_SSE4},
    {1, CW_TRANSPORT, 0.25, CW_ISA_BASELINE}, {RIG_WIDEST, CW_TRANSPORT, 1e-8, CW_ISA_AVX2},
};

typedef struct {
    rig *interpreted, *compiled;
    const char *rules;
    uint32_t set;
    uint64_t verdicts[CW_RULE_FAULT + 1], settled, changes, left_over, found_undecided;
    double reference[RIG_PORTS * RIG_CELLS], next[RIG_PORTS * RIG_CELLS], delays[RIG_CELLS];
    uint64_t changed[RIG_PORTS * SET_WORDS], timed[CW_MOST_DELAYS * SET_WORDS], fired[CW_MOST_CONSTANTS * SET_WORDS];
    uint64_t undecided[SET_WORDS], tables[(SET_WORDS + 4) * CW_MOST_TABLES];
    double coordinates[2 * RIG_CELLS];
} comparison;

#define REQUIRE(pair, cell, condition)                                                                                 \
    do {                                                                                                               \
        if (!(condition))                                                                                              \
            ck_abort_msg("%s fails at cell %d of %.3000s", #condition, (int)(cell), (pair)->rules);                    \
    } while (0)

static bool same_bits(const void *a, const void *b, size_t size)
{
    return !memcmp(a, b, size);
}

static bool has_bit(const uint64_t *words, ptrdiff_t bit)
{
    return words[bit / 64] >> bit % 64 & 1;
}

static void fill(rig *block, cw_random random)
{
    draw_values(&random, block, block->planes, RIG_PLANES * RIG_CELLS + 2 * RIG_MARGIN);
    draw_values(&random, block, block->state.variables, RIG_VARIABLES * RIG_CELLS);
    draw_values(&random, block, block->wind, 1);
    draw_values(&random, block, block->inputs[0], 1);
    draw_values(&random, block, block->inputs[1], 1);
    block->frame.this_port = draw_below(&random, 2);
    block->frame.time_ms = block->frame.round = draw_below(&random, 3);
}

static void compare_cell(comparison *pair, ptrdiff_t cell)
{
    const cw_frame *expected = &pair->interpreted->frame, *actual = &pair->compiled->frame;
    const cw_verdict verdict = rig_evaluate(pair->interpreted, pair->set, cell);
    REQUIRE(pair, cell, rig_evaluate(pair->compiled, pair->set, cell) == verdict);
    pair->verdicts[verdict]++;
    REQUIRE(pair, cell, actual->fault == expected->fault);
    if (verdict != CW_RULE_FIRED)
        return;
    const size_t count = expected->output_count;
    REQUIRE(pair, cell, actual->rule == expected->rule && actual->output_count == count);
    REQUIRE(pair, cell, same_bits(&actual->delay, &expected->delay, sizeof(double)));
    REQUIRE(pair, cell, same_bits(actual->output_ports, expected->output_ports, count * sizeof(uint32_t)));
    REQUIRE(pair, cell,
            same_bits(actual->output_values, expected->output_values, count * pair->compiled->width * sizeof(double)));
}

static bool is_change(double value, double reference, double tolerance)
{
    return !(reference - tolerance <= value && value <= reference + tolerance) && !(isnan(value) && isnan(reference));
}

static double swept_delay(const comparison *pair, const cw_sweep_results *results, ptrdiff_t cell)
{
    double delay = NAN;
    for (uint32_t i = 0; i < results->delay_count; i++) {
        if (!has_bit(pair->timed, i * SET_BITS + cell))
            continue;
        REQUIRE(pair, cell, isnan(delay));
        delay = results->delays[i] == CW_VARYING_DELAY ? pair->delays[cell] : (double)results->delays[i];
    }
    return delay;
}

/* Adds the constants that are changes to what the sweep has computed. */
static void take_constants(comparison *pair, const cw_sweep_results *results, ptrdiff_t cell)
{
    for (uint32_t i = 0; i < results->constant_count; i++) {
        const cw_constant_output *output = &results->constants[i];
        const ptrdiff_t at = output->port * RIG_CELLS + cell;
        if (!has_bit(pair->fired, i * SET_BITS + cell))
            continue;
        REQUIRE(pair, cell,
                !has_bit(pair->changed, output->port * SET_BITS + cell) &&
                    swept_delay(pair, results, cell) == (double)output->delay);
        pair->next[at] = output->value;
        if (is_change(output->value, pair->compiled->frame.reference[at], pair->compiled->space.tolerance))
            pair->changed[output->port * SET_WORDS + cell / 64] |= UINT64_C(1) << cell % 64;
    }
}

/* Returns the ports that the interpreter changes, as bits. */
static unsigned compare_settled_cell(comparison *pair, ptrdiff_t cell, const cw_sweep_results *results)
{
    const cw_frame *expected = &pair->interpreted->frame;
    REQUIRE(pair, cell, rig_evaluate(pair->interpreted, pair->set, cell) == CW_RULE_FIRED);
    REQUIRE(pair, cell, expected->delay >= 0 && expected->delay < 0x1p31);
    unsigned ports = 0;
    for (uint32_t i = 0; i < expected->output_count; i++) {
        const ptrdiff_t at = expected->output_ports[i] * RIG_CELLS + cell;
        if (!is_change(expected->output_values[i], pair->compiled->frame.reference[at],
                       pair->compiled->space.tolerance))
            continue;
        REQUIRE(pair, cell, same_bits(&pair->next[at], &expected->output_values[i], sizeof(double)));
        REQUIRE(pair, cell, swept_delay(pair, results, cell) == trunc(expected->delay));
        ports |= 1U << expected->output_ports[i];
        pair->changes++;
    }
    pair->settled++;
    return ports;
}

static void compare_sweep(comparison *pair, const cw_rule_runner *runner, cw_random *random)
{
    cw_frame *frame = &pair->compiled->frame;
    /* A cell's neighbours lie within its plane. */
    const uint64_t given[SET_WORDS] = {UINT64_MAX << (RIG_ROW + 1), cw_random_bits(random), 0,
                                       cw_random_bits(random) & 0xff0ff00f};
    uint64_t todo[SET_WORDS];
    memcpy(todo, given, sizeof todo);
    memset(pair->changed, 0, sizeof pair->changed);
    draw_values(random, pair->compiled, pair->reference, RIG_PORTS * RIG_CELLS);
    frame->reference = pair->compiled->space.delay == CW_INERTIAL ? pair->reference : frame->planes;
    frame->next = pair->next;
    frame->delays = pair->delays;
    frame->changed = pair->changed;
    frame->timed = pair->timed;
    frame->fired = memset(pair->fired, 0, sizeof pair->fired);
    frame->undecided = memset(pair->undecided, 0, sizeof pair->undecided);
    frame->reach = 1;
    frame->tables = pair->tables + 2;
    frame->table_stride = SET_WORDS + 4;
    frame->set_stride = SET_WORDS;
    for (ptrdiff_t i = 0; i < 2 * RIG_CELLS; i++)
        pair->coordinates[i] = (double)frame->coordinate(frame, i % RIG_CELLS, i >= RIG_CELLS) - 7;
    frame->coordinates = pair->coordinates;
    frame->corner = (const int64_t[]){7, 7};
    runner->tabulate(frame, todo);
    runner->sweep(frame, todo);
    for (ptrdiff_t cell = 0; cell < RIG_CELLS; cell++) {
        take_constants(pair, runner->results, cell);
        const bool settled = has_bit(given, cell) && !has_bit(todo, cell);
        const bool undecided = has_bit(pair->undecided, cell);
        REQUIRE(pair, cell,
                !undecided || (settled && rig_evaluate(pair->interpreted, pair->set, cell) == CW_RULE_UNDECIDED));
        pair->found_undecided += undecided;
        const unsigned ports = settled && !undecided ? compare_settled_cell(pair, cell, runner->results) : 0;
        REQUIRE(pair, cell, has_bit(given, cell) || !has_bit(todo, cell));
        for (uint32_t port = 0; port < RIG_PORTS; port++)
            REQUIRE(pair, cell, has_bit(pair->changed, port * SET_BITS + cell) == (ports >> port & 1));
        pair->left_over += has_bit(todo, cell);
    }
}

static void compare_states(const comparison *pair)
{
    const rig_state *expected = &pair->interpreted->state, *actual = &pair->compiled->state;
    REQUIRE(pair, -1, same_bits(actual->variables, expected->variables, sizeof actual->variables));
    REQUIRE(pair, -1, actual->sent_count == expected->sent_count && actual->sent_hash == expected->sent_hash);
}

static void compare_set(comparison *pair, cw_random random)
{
    const cw_rule_runner *runner = &cw_program_runners(pair->compiled->program)[pair->set];
    REQUIRE(pair, -1, runner->evaluate != cw_program_runners(pair->interpreted->program)[pair->set].evaluate);
    fill(pair->interpreted, random);
    fill(pair->compiled, random);
    if (runner->sweep)
        compare_sweep(pair, runner, &random);
    compare_states(pair);
    for (ptrdiff_t cell = 0; cell < RIG_CELLS; cell++)
        compare_cell(pair, cell);
    compare_states(pair);
}

static rig *load(int batch, const char *const *sets)
{
    rig *block = rig_create(batches[batch].width);
    block->space.delay = batches[batch].delay;
    block->space.tolerance = batches[batch].tolerance;
    ck_assert_msg(rig_parse_sets(block, sets, SETS), "%s", block->error.message);
    return block;
}

static void compile(int batch, rig *block)
{
    const cw_instruction_set wanted = batches[batch].instructions, here = cw_instruction_set_here();
    ck_assert_msg(
        cw_programs_compile_for(NULL, &block->program, 1, wanted < here ? wanted : here, false, &block->error), "%s",
        block->error.message);
}

START_TEST(random_rule_sets_agree)
{
    const uint64_t seed = 1 + first_seed();
    cw_random random = cw_random_at(seed, (uint64_t)_i, (cw_time){0}, 0);
    cw_buffer texts[SETS] = {{0}};
    const char *sets[SETS];
    for (int i = 0; i < SETS; i++) {
        text_add(&texts[i], "%s", i % 6 == 1 ? ">>" : ">");
        if (i == 0)
            text_add(&texts[i], "%s", EVERY_ENDING);
        else if (i == SETS - 3)
            text_add(&texts[i], "%s", MAY_BE_UNDECIDED);
        else if (i == SETS - 1)
            text_add(&texts[i], "%s", WITHOUT_LANES);
        else
            draw_rule_set(&random, batches[_i].width, (rule_style)(i % 3), &texts[i]);
        sets[i] = texts[i].data;
    }
    comparison pair = {load(_i, sets), .compiled = load(_i, sets)};
    compile(_i, pair.compiled);
    for (pair.set = 0; pair.set < SETS; pair.set++) {
        pair.rules = sets[pair.set];
        for (uint32_t round = 0; round < ROUNDS; round++)
            compare_set(&pair, cw_random_at(seed, pair.set, (cw_time){.ns = _i}, round + 1));
    }
    for (int verdict = 0; verdict <= CW_RULE_FAULT; verdict++)
        ck_assert_msg(pair.verdicts[verdict], "no evaluation ended with verdict %d", verdict);
    ck_assert(batches[_i].width > 1 ||
              (pair.settled > 100 && pair.changes > 100 && pair.left_over > 100 && pair.found_undecided));
    rig_destroy(pair.interpreted);
    rig_destroy(pair.compiled);
    for (int i = 0; i < SETS; i++)
        cw_buffer_release(&texts[i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_rule_sets_agree, 0, LENGTH(batches));
}
