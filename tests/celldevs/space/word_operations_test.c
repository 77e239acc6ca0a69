/* Each version of the operations on words does what a plain loop does. */
#include <math.h>

#include "celldevs/space/bitmap.h"
#include "celldevs/space/values.h"
#include "celldevs/space/word_operations.h"
#include "tests/support/suite.h"

#define TOLERANCE 0.25

static double draw_number(cw_random *random)
{
    static const double numbers[] = {0, -0.0, 1, 1.25, 1.2500001, 0.75, NAN, INFINITY, 0x1p-1074, 0x3p-1074};
    return numbers[cw_random_bits(random) % (sizeof numbers / sizeof *numbers)];
}

static uint64_t draw_mask(cw_random *random)
{
    uint64_t mask = UINT64_MAX;
    for (uint64_t halvings = cw_random_bits(random) % 7; halvings; halvings--)
        mask &= cw_random_bits(random);
    return mask;
}

static void check_stored(const double *before, const double *after, uint64_t mask, const double *wanted, uint64_t said)
{
    uint64_t changes = 0;
    for (size_t i = 0; i < CW_WORD_BITS; i++) {
        ck_assert(cw_same_bits(after + i, (mask >> i & 1 ? wanted : before) + i, 1));
        changes += !cw_same_bits(after + i, before + i, 1);
    }
    ck_assert_uint_eq(said, changes);
}

START_TEST(operations_match_plain_loops)
{
    const cw_word_operations operations = cw_word_operations_for((cw_instruction_set)_i), *does = &operations;
    cw_random random = cw_random_at(first_seed(), 0, (cw_time){0}, 0);
    for (int trial = 0; trial < 100; trial++) {
        double old[CW_WORD_BITS], other[CW_WORD_BITS], alike[CW_WORD_BITS], word[CW_WORD_BITS],
            packed[CW_WORD_BITS + 1];
        const double value = draw_number(&random);
        const uint64_t mask = draw_mask(&random);
        uint64_t changed = 0, due = 0;
        for (size_t i = 0; i < CW_WORD_BITS; i++) {
            old[i] = draw_number(&random);
            other[i] = draw_number(&random);
            alike[i] = value;
            changed |= (uint64_t)!cw_numbers_equal(value, old[i], TOLERANCE) << i;
            due |= (uint64_t)(cw_bits_of(old[i]) - 1 < 3) << i;
        }
        ck_assert_uint_eq(does->changed_by(old, mask, value, TOLERANCE), changed & mask);
        ck_assert_uint_eq(does->bits_within(old, mask, 1, 3), due & mask);
        check_stored(old, word, mask, alike, does->fill(memcpy(word, old, sizeof old), mask, value));
        check_stored(old, word, mask, other, does->blend(memcpy(word, old, sizeof old), mask, other));
        uint64_t set[CW_WORD_BITS], members = 0;
        memcpy(set, old, sizeof set);
        for (size_t i = 0; i < cw_bit_count(mask); i++)
            members += cw_bit_count(set[i]);
        ck_assert_uint_eq(does->count(set, cw_bit_count(mask)), members);
        const uint64_t digits[] = {mask, changed, due, ~mask ^ due};
        does->decode(word, digits, 1, old);
        for (size_t i = 0, code = 0; i < CW_WORD_BITS; i++, code = 0) {
            for (size_t digit = 0; digit < CW_CODE_DIGITS; digit++)
                code |= (digits[digit] >> i & 1) << digit;
            ck_assert(cw_same_bits(word + i, old + code, 1));
        }
        packed[cw_bit_count(mask)] = 9;
        does->pack(packed, mask, other);
        ck_assert(packed[cw_bit_count(mask)] == 9);
        check_stored(old, word, mask, other, does->unpack(memcpy(word, old, sizeof old), mask, packed));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, operations_match_plain_loops, 0, (int)cw_instruction_set_here() + 1);
}
