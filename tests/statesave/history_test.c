#include "statesave/delta.h"

#include <stdlib.h>

#include "tests/support/suite.h"

enum { FRAME_WORDS = sizeof(cw_history_frame) / sizeof(uint64_t) };

static void save(cw_history *history, void *target, const void *bytes, size_t size, bool is_buffer)
{
    ck_assert(cw_history_reserve(history, cw_history_words(size)));
    cw_history_add(history, target, bytes, size, is_buffer);
}

static const cw_history_frame *close_frame(cw_history *history)
{
    ck_assert(cw_history_reserve(history, FRAME_WORDS));
    return cw_history_close(history, FRAME_WORDS);
}

START_TEST(restores_the_earliest_bytes_of_a_frame_that_outgrows_its_chunk)
{
    unsigned char state[20000], first[sizeof state];
    for (size_t i = 0; i < sizeof state; i++)
        state[i] = first[i] = (unsigned char)(i * 7);
    cw_history history = {0};
    for (size_t size = 1; size < sizeof state / 2; size += 1 + size / 40) {
        save(&history, state + size, state + size, size, false);
        memset(state + size, (int)size, size);
    }
    save(&history, state, state, sizeof state, false);
    ck_assert(cw_history_restore(close_frame(&history), NULL, NULL));
    ck_assert_mem_eq(state, first, sizeof state);
    cw_history_release(&history);
}
END_TEST

START_TEST(frames_are_restored_singly_and_chunks_go_with_their_last)
{
    enum { FRAMES = 50000, KEPT = 777 };
    static const cw_history_frame *frames[FRAMES];
    static uint64_t state[FRAMES];
    cw_history history = {0};
    for (size_t i = 0; i < FRAMES; i++) {
        state[i] = i;
        save(&history, &state[i], &state[i], sizeof *state, false);
        state[i] = 0;
        frames[i] = close_frame(&history);
    }
    const size_t all = history.bytes;
    for (size_t i = 0; i < FRAMES; i++)
        if (i != KEPT)
            cw_history_forget(&history, frames[i]);
    ck_assert_uint_lt(history.bytes, all / 20);
    ck_assert(cw_history_restore(frames[KEPT], NULL, NULL));
    for (size_t i = 0; i < FRAMES; i++)
        ck_assert(state[i] == (i == KEPT ? KEPT : 0));
    cw_history_release(&history);
}
END_TEST

static void add_mark(void *total, void *address, uint64_t word)
{
    *(uint64_t *)total += *(const uint64_t *)address * word;
}

START_TEST(a_mark_is_shown_and_restores_nothing)
{
    cw_history history = {0};
    uint64_t state = 2, total = 0;
    ck_assert(cw_history_reserve(&history, CW_MARK_WORDS));
    cw_history_add_pair(&history, 21, &state, CW_MARK);
    ck_assert(cw_history_restore(close_frame(&history), add_mark, &total));
    ck_assert_uint_eq(total, 42);
    ck_assert_uint_eq(state, 2);
    cw_history_release(&history);
}
END_TEST

START_TEST(restores_a_buffer_that_has_moved_and_grown)
{
    cw_history history = {0};
    cw_buffer buffer = {0};
    ck_assert(cw_buffer_append(&buffer, "before", sizeof "before"));
    save(&history, &buffer, buffer.data, buffer.size, true);
    ck_assert(cw_buffer_resize(&buffer, 1 << 20));
    memset(buffer.data, 'x', buffer.size);
    ck_assert(cw_history_restore(close_frame(&history), NULL, NULL));
    ck_assert_uint_eq(buffer.size, sizeof "before");
    ck_assert_str_eq(buffer.data, "before");
    cw_buffer_release(&buffer);
    cw_history_release(&history);
}
END_TEST

static void scribble(unsigned char *bytes, size_t size, unsigned *seed)
{
    for (int left = size ? rand_r(seed) % 4 * (rand_r(seed) % 4 ? 1 : 300) : 0; left > 0; left--)
        bytes[(size_t)rand_r(seed) % size] = (unsigned char)(rand_r(seed) % 3);
}

/* The saves overlap, and the few values often return to what they were. */
static void compress_and_restore(unsigned seed)
{
    unsigned char state[700] = {0}, before[sizeof state], after[sizeof state];
    cw_history history = {0};
    cw_delta_scratch scratch = {0};
    cw_buffer buffer = {0};
    scribble(state, sizeof state, &seed);
    memcpy(before, state, sizeof state);
    const size_t first_size = (size_t)rand_r(&seed) % 3 * 301;
    ck_assert(cw_buffer_append(&buffer, state, first_size));
    for (int saves = rand_r(&seed) % 6; saves >= 0; saves--) {
        const size_t at = (size_t)rand_r(&seed) % 20, size = rand_r(&seed) % 3 ? (size_t)rand_r(&seed) % 680 : 8;
        save(&history, state + at, state + at, size, false);
        scribble(state + at, size, &seed);
        if (rand_r(&seed) % 2)
            continue;
        save(&history, &buffer, buffer.data, buffer.size, true);
        ck_assert(cw_buffer_resize(&buffer, (size_t)rand_r(&seed) % 3 * 301));
        scribble(buffer.data, buffer.size, &seed);
    }
    memcpy(after, state, sizeof state);
    const size_t last_size = buffer.size;
    uint64_t spared;
    ck_assert(cw_delta_compress(&history, &scratch, &spared));
    ck_assert(!memcmp(state, after, sizeof state) && buffer.size == last_size);
    ck_assert(cw_history_restore(close_frame(&history), NULL, NULL));
    ck_assert(!memcmp(state, before, sizeof state) && buffer.size == first_size);
    ck_assert(!first_size || !memcmp(buffer.data, before, first_size));
    cw_buffer_release(&buffer);
    cw_delta_release(&scratch);
    cw_history_release(&history);
}

START_TEST(differences_restore_what_copies_would)
{
    for (unsigned seed = 0; seed < 1000; seed++)
        compress_and_restore(seed);
}
END_TEST

START_TEST(reads_the_names_of_strategies)
{
    ck_assert_uint_eq(cw_saving_named("periodic:12", NULL).parameter, 12);
    ck_assert_str_eq(cw_saving_named("copy", NULL).strategy->name, "copy");
    const char *wrong[] = {"",          "period",      "copy:2",      "periodic:0",
                           "periodic:", "periodic:-1", "periodic:4x", "periodic:4294967296"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        ck_assert_msg(!cw_saving_named(wrong[i], NULL).strategy, "%s", wrong[i]);
}
END_TEST

static uint64_t adaptive_interval(double save_seconds, uint64_t rollbacks)
{
    const cw_saving adaptive = cw_saving_named("adaptive", NULL);
    cw_save_profile profile = {1, 999, rollbacks, save_seconds, 1};
    while (!adaptive.strategy->restore_point(&profile, adaptive.parameter))
        profile.slices_since_restore_point++;
    return profile.slices_since_restore_point;
}

START_TEST(the_adaptive_interval_follows_costs_and_rollbacks)
{
    ck_assert_uint_eq(adaptive_interval(0.5, 9), 10);
    ck_assert_uint_eq(adaptive_interval(2, 9), 20);
    ck_assert_uint_eq(adaptive_interval(0.5, 249), 2);
    ck_assert_uint_eq(adaptive_interval(1000, 0), 64);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, restores_the_earliest_bytes_of_a_frame_that_outgrows_its_chunk);
    tcase_add_test(tests, frames_are_restored_singly_and_chunks_go_with_their_last);
    tcase_add_test(tests, a_mark_is_shown_and_restores_nothing);
    tcase_add_test(tests, restores_a_buffer_that_has_moved_and_grown);
    tcase_add_test(tests, differences_restore_what_copies_would);
    tcase_add_test(tests, reads_the_names_of_strategies);
    tcase_add_test(tests, the_adaptive_interval_follows_costs_and_rollbacks);
}
