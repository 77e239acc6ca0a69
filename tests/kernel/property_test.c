/* Bare objects commit the sequential answer, with times, payloads and networks that DEVS models seldom give. */
#include <string.h>

#include "kernel/lp/lp.h"
#include "tests/kernel/rig.h"

enum { SEEDS = 200, DELAY_SHAPES = 6, LARGEST_PAYLOAD = 20000 };

typedef struct {
    uint32_t objects, shape, hops, largest_payload;
    int64_t lookahead, origin_ns;
    uint64_t recorded, attended, pause_every;
} model;

typedef struct {
    uint64_t hops, mixed;
} token;

static uint32_t draw(cw_random *random, uint32_t count)
{
    return (uint32_t)(cw_random_bits(random) % count);
}

static void start(cw_context *context, void *state)
{
    (void)state;
    const model *rules = cw_user(context);
    for (uint32_t steps = 0; steps < 3; steps++)
        cw_send_later(context, cw_self(context), rules->origin_ns, steps, &(token){rules->hops, cw_self(context)},
                      sizeof(token));
}

static void pass_on(cw_context *context, token passed)
{
    const model *rules = cw_user(context);
    cw_random random = cw_random_at(passed.mixed, 0, (cw_time){0}, 0);
    const uint64_t bits = cw_random_bits(&random);
    /* Even, none, tied, spread over all magnitudes, mostly short with a few vast, and nearly none. */
    const uint64_t delays[DELAY_SHAPES] = {
        bits % 1000, 0, bits % 3 * 1000, bits >> (9 + draw(&random, 55)), bits % 40 ? bits % 100 : bits >> 2, bits % 2};
    const size_t size = sizeof passed + (draw(&random, 8) ? 0 : draw(&random, rules->largest_payload));
    unsigned char payload[sizeof passed + LARGEST_PAYLOAD];
    memset(payload, (unsigned char)bits, size);
    memcpy(payload, &passed, sizeof passed);
    const cw_object_id to = draw(&random, rules->objects);
    cw_send(context, to, (int64_t)delays[rules->shape] + (to == cw_self(context) ? 0 : rules->lookahead), payload,
            size);
}

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    uint64_t *memory = state;
    for (size_t i = 0; i < count; i++) {
        const token *taken = bag[i].data;
        const uint64_t mixed = cw_hash_bytes(bag[i].sender, taken, bag[i].size);
        *memory = cw_hash_pair(*memory, mixed);
        cw_record(context, cw_self(context), memory, sizeof *memory);
        /* Some sends ignore the state, which gives lazy cancellation its hits. */
        if (taken->hops)
            pass_on(context, (token){taken->hops - 1, mixed % 3 ? mixed : *memory});
    }
}

static bool on_record(void *user, cw_time time, uint64_t key, const void *data, size_t size, cw_error *error)
{
    (void)error;
    model *rules = user;
    rules->recorded = cw_hash_bytes(cw_hash_pair(rules->recorded + time.step, (uint64_t)time.ns) + key, data, size);
    return true;
}

static uint32_t attend(void *user, const cw_progress *progress)
{
    (void)progress;
    model *rules = user;
    return rules->pause_every && ++rules->attended % rules->pause_every == 0;
}

static uint64_t run(model rules, cw_kernel_options options, uint64_t byte_budget, cw_statistics *total)
{
    static const cw_object_type type = {.state_size = sizeof(uint64_t), .start = start, .handle = handle};
    options.user = &rules;
    options.on_record = on_record;
    options.attend = attend;
    cw_kernel *kernel = rig_kernel(options, &type, rules.objects);
    cw_kernel_promise_lookahead(kernel, rules.lookahead);
    ck_assert(cw_kernel_prepare(kernel, &(cw_error){""}));
    for (uint32_t lp = 0; byte_budget && lp < kernel->hosted; lp++)
        kernel->lps[lp].byte_budget = byte_budget;
    while (rig_run(kernel, CW_NEVER).ending == CW_PAUSED)
        continue;
    for (const cw_lp *lp = kernel->lps; lp < kernel->lps + kernel->hosted; lp++) {
        total->rollbacks += lp->statistics.rollbacks;
        total->antimessages += lp->statistics.antimessages;
        total->null_messages += lp->statistics.null_messages;
        total->lazy_hits += lp->statistics.lazy_hits;
        total->gvt_retries += lp->statistics.gvt_retries;
    }
    cw_kernel_destroy(kernel);
    return rules.recorded;
}

static model draw_model(cw_random *random)
{
    model rules = {.objects = 2 + draw(random, 12)};
    rules.shape = draw(random, DELAY_SHAPES);
    rules.hops = 5 + draw(random, 40);
    rules.largest_payload = draw(random, 3) ? 40 : LARGEST_PAYLOAD;
    rules.lookahead = draw(random, 2) ? 0 : draw(random, 2000);
    rules.origin_ns = draw(random, 4) ? 0 : CW_NEVER - 1 - draw(random, 20000);
    return rules;
}

static cw_kernel_options draw_options(const model *rules, cw_random *random)
{
    static const char *const strategies[] = {"mtss", "periodic:4", "adaptive", "periodic:1000", "delta"};
    const uint32_t mode = draw(random, 6);
    cw_kernel_options options = {.sync = mode == 0   ? CW_SYNC_HORIZON
                                         : mode == 1 ? CW_SYNC_CONSERVATIVE
                                                     : CW_SYNC_OPTIMISTIC,
                                 .cancellation = mode > 3 ? CW_CANCEL_LAZY : CW_CANCEL_AGGRESSIVE,
                                 .emulation = {.seed = cw_random_bits(random), .latency = 2e-5}};
    options.saving = cw_saving_named(strategies[draw(random, 5)], NULL);
    options.scheduler = (cw_scheduler_kind)draw(random, 5);
    options.save_safe_slices = !draw(random, 3);
    options.window = draw(random, 2) ? 0 : CW_NEVER;
    options.emulation.lps = 2 + draw(random, 4);
    /* Slow slices earn patience. */
    options.emulation.event_cost = draw(random, 4) ? 1e-6 : 1e-3;
    options.emulation.jitter = 1e-6 * draw(random, 20);
    /* A narrow link holds packets back through whole GVT rounds. */
    options.emulation.bandwidth = 4e6 * (1 << draw(random, 6));
    if (mode <= 1 && rules->lookahead && draw(random, 3))
        options.sync = CW_SYNC_NULL_MESSAGE;
    else
        options.gvt = draw(random, 3) ? CW_GVT_MATTERN : CW_GVT_BARRIER;
    options.routing = options.sync == CW_SYNC_CONSERVATIVE ? (cw_routing)draw(random, 5) : CW_ROUTE_DIRECT;
    return options;
}

START_TEST(parallel_runs_commit_the_sequential_answer)
{
    cw_statistics total = {0};
    for (uint64_t seed = first_seed(); seed < first_seed() + seed_count(SEEDS); seed++) {
        cw_random random = cw_random_at(seed, 0, (cw_time){0}, 0);
        model rules = draw_model(&random);
        const uint64_t sequential = run(rules, (cw_kernel_options){0}, 0, &total);
        rules.pause_every = draw(&random, 3) ? 0 : 1 + draw(&random, 20);
        const uint64_t byte_budget = draw(&random, 3) ? 0 : 500U << draw(&random, 8);
        ck_assert_msg(run(rules, draw_options(&rules, &random), byte_budget, &total) == sequential, "seed %u",
                      (unsigned)seed);
    }
    ck_assert(total.rollbacks && total.antimessages && total.lazy_hits && total.gvt_retries && total.null_messages);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, parallel_runs_commit_the_sequential_answer);
}
