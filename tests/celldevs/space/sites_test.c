/* Cells that seldom emit at the same time, so that a straggler undoes only the slices within its reach. */
#include <math.h>
#include <string.h>

#include "tests/celldevs/space/random_model.h"
#include "tests/support/suite.h"

enum { MOST_NEIGHBORS = 5, MOST_LPS = 5, MOST_OUTPUTS = 6 };

typedef struct {
    uint32_t neighbor_count, ports, delays;
} behaviour;

/* Each result depends on all that the cell has ever seen. */
static void transition(cw_cell *cell, const void *parameters)
{
    const behaviour *self = parameters;
    double *memory = cw_cell_variable(cell, 0), *outputs = cw_cell_variable(cell, 1);
    cw_random random = cw_cell_draws(cell);
    uint64_t mixed = cw_hash_pair((uint64_t)*memory, cw_random_bits(&random));
    for (uint32_t k = 0; k < self->neighbor_count; k++)
        mixed = cw_hash_pair(mixed, (uint64_t)(1 + (int64_t)fmax(cw_cell_neighbor(cell, k, k % self->ports), -1)));
    *memory = (double)(mixed >> 32);
    if (mixed % 3 == 0 || ++*outputs > MOST_OUTPUTS)
        return;
    const int64_t delay = (mixed >> 8) % 32 ? 1 + (int64_t)((mixed >> 16) % self->delays) : 0;
    cw_cell_publish(cell, (uint32_t)(mixed >> 4) % self->ports, (double)(mixed >> 60), delay * CW_MILLISECOND);
}

static cw_model *make_model(cw_random *random, behaviour *cells)
{
    int32_t neighbors[MOST_NEIGHBORS * 2] = {0};
    *cells = (behaviour){.neighbor_count = 2 + draw_below(random, MOST_NEIGHBORS - 1)};
    cells->ports = 1 + draw_below(random, 2);
    cells->delays = 1000U << draw_below(random, 12);
    const uint32_t reach = 1 + draw_below(random, 2);
    for (uint32_t i = 2; i < 2 * cells->neighbor_count; i++)
        neighbors[i] = (int32_t)draw_below(random, 2 * reach + 1) - (int32_t)reach;
    cw_space_type type = {.dimensions = 2,
                          .neighbor_count = cells->neighbor_count,
                          .neighbors = neighbors,
                          .ports = cells->ports > 1 ? CW_NAMES("second") : NULL,
                          .variables = CW_NAMES("memory", "outputs"),
                          .transition = transition,
                          .parameters = cells};
    type.size[0] = 4 + draw_below(random, 20);
    type.size[1] = 4 + draw_below(random, 20);
    type.wrapped = draw_below(random, 2);
    type.delay = draw_below(random, 2) ? CW_INERTIAL : CW_TRANSPORT;
    cw_error error;
    cw_model *model = cw_model_create(&error);
    cw_add_space(model, CW_TOP, "space", &type);
    return model;
}

static cw_results run(cw_model *model, const cw_simulation_options *options, cw_statistics *total)
{
    cw_error error;
    cw_simulation *simulation = cw_simulation_create(NULL, model, options, &error);
    ck_assert_msg(simulation && cw_simulation_run(simulation, CW_NEVER, NULL, &error), "%s", error.message);
    const cw_results results = cw_simulation_results(simulation);
    cw_statistics per_lp[MOST_LPS] = {0};
    cw_kernel_statistics(cw_simulation_kernel(simulation), per_lp);
    for (size_t lp = 0; lp < MOST_LPS; lp++) {
        total->rollbacks += per_lp[lp].rollbacks;
        total->secondary_rollbacks += per_lp[lp].secondary_rollbacks;
        total->lazy_hits += per_lp[lp].lazy_hits;
        total->overtakes += per_lp[lp].overtakes;
    }
    cw_simulation_destroy(simulation);
    return results;
}

START_TEST(slices_that_overtake_commit_the_sequential_answer)
{
    const uint64_t first = first_seed(), count = seed_count(150);
    cw_statistics total = {0};
    for (uint64_t seed = first; seed < first + count; seed++) {
        cw_random random = cw_random_at(seed, 2, (cw_time){0}, 0);
        behaviour cells;
        cw_model *model = make_model(&random, &cells);
        cw_simulation_options options = {.kernel.seed = seed, .digest = true};
        const cw_results sequential = run(model, &options, &total);
        options.kernel.cancellation = seed % 2 ? CW_CANCEL_LAZY : CW_CANCEL_AGGRESSIVE;
        options.block[0] = 3 + draw_below(&random, 12);
        options.block[1] = 3 + draw_below(&random, 12);
        options.kernel.save_safe_slices = draw_below(&random, 4) == 0;
        options.kernel.balance_period = draw_below(&random, 2) * 7;
        options.kernel.window = draw_below(&random, 2) * (int64_t)cells.delays * CW_MILLISECOND;
        options.kernel.emulation = (cw_emulation){.seed = seed, .event_cost = 1e-7, .jitter = 2e-6};
        options.kernel.emulation.lps = 2 + draw_below(&random, MOST_LPS - 1);
        options.kernel.emulation.latency = 1e-6 * draw_below(&random, 40);
        const cw_results parallel = run(model, &options, &total);
        ck_assert_msg(!memcmp(&sequential, &parallel, sizeof parallel), "seed %d differs", (int)seed);
        cw_model_destroy(model);
    }
    ck_assert_uint_gt(total.rollbacks, 10 * count);
    ck_assert_uint_gt(total.secondary_rollbacks, 10 * count);
    ck_assert_uint_gt(total.lazy_hits, count);
    ck_assert_uint_gt(total.overtakes, 10 * count);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, slices_that_overtake_commit_the_sequential_answer);
}
