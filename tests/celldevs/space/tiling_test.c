/* Cutting a space into blocks. */
#include "celldevs/space/space.h"
#include "tests/support/suite.h"

enum { SIDE = 500, STAIRS = 50 };

START_TEST(a_ragged_partition_does_not_multiply_memory)
{
    const cw_space_type type = {
        .dimensions = 2, .size = {SIDE, SIDE}, .neighbor_count = 2, .neighbors = (const int32_t[]){0, 0, 1, 1}};
    cw_error error;
    cw_model *model = cw_model_create(&error);
    cw_space *space = cw_add_space(model, CW_TOP, "land", &type);
    for (int64_t row = 0; row < STAIRS; row++) {
        cw_space_place(space, &(cw_box){{row, 0}, {row, row}}, 0);
        cw_space_place(space, &(cw_box){{row, row + 1}, {row, SIDE - 1}}, 1);
    }
    cw_space_place(space, &(cw_box){{STAIRS, 0}, {SIDE - 1, SIDE - 1}}, 0);
    cw_simulation *simulation =
        cw_simulation_create(NULL, model, &(cw_simulation_options){.kernel.emulation.lps = 2}, &error);
    ck_assert_msg(simulation, "%s", error.message);
    ck_assert_uint_lt(space->slabs.piece_bytes * space->tiling.total, 20 * sizeof(double) * SIDE * SIDE);
    for (uint64_t cell = 0; cell < space->cell_count; cell++)
        if (cw_simulation_lp(simulation, space->id + 1 + cell) != (cell / SIDE < STAIRS && cell % SIDE > cell / SIDE))
            ck_abort_msg("cell %d is misplaced", (int)cell);
    cw_simulation_destroy(simulation);
    cw_model_destroy(model);
}
END_TEST

/* A diagonal front crosses the blocks of two diagonals, but at times nearly all of it lies in one. */
START_TEST(a_straight_front_falls_to_every_lp)
{
    enum { BLOCK = 4, MOST_LPS = 32, LENGTH = 12 * MOST_LPS };
    const uint32_t lps = (const uint32_t[]){2, 3, 4, 7, 8, 16, MOST_LPS}[_i];
    const cw_space_type type = {.dimensions = 2,
                                .size = {BLOCK * LENGTH, BLOCK * LENGTH},
                                .delay = CW_INERTIAL,
                                .neighbor_count = 2,
                                .neighbors = (const int32_t[]){0, 0, 1, 1}};
    cw_error error;
    cw_model *model = cw_model_create(&error);
    const cw_space *space = cw_add_space(model, CW_TOP, "land", &type);
    cw_simulation *simulation = cw_simulation_create(
        NULL, model, &(cw_simulation_options){.kernel.emulation.lps = lps, .block = {BLOCK, BLOCK}}, &error);
    ck_assert_msg(simulation, "%s", error.message);
    for (uint32_t direction = 0; direction < 4; direction++) {
        uint32_t blocks[MOST_LPS] = {0};
        for (uint32_t k = 0; k < LENGTH; k++) {
            const uint32_t block =
                (const uint32_t[]){k, k * LENGTH, k * (LENGTH + 1), (k + 1) * (LENGTH - 1)}[direction];
            blocks[cw_tiling_lp(&space->tiling, block)]++;
        }
        for (uint32_t lp = 0; lp < lps; lp++)
            ck_assert_msg(10 * blocks[lp] * lps >= 9 * LENGTH, "direction %u: LP %u has %u", direction, lp, blocks[lp]);
    }
    cw_simulation_destroy(simulation);
    cw_model_destroy(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_straight_front_falls_to_every_lp, 0, 7);
    tcase_add_test(tests, a_ragged_partition_does_not_multiply_memory);
}
