/* Questions about all the cells of a space, each answered where the cells live. */
#include <cellwarp/output.h>

#include <stdlib.h>

#include "celldevs/space/setup.h"
#include "kernel/layer.h"

typedef struct {
    void (*add)(void *value, uint64_t cell, double number);
    void *value;
    bool is_wide;
} cell_visitor;

static void visit_row(void *user, const cw_row *row)
{
    const cell_visitor *visitor = user;
    for (size_t i = 0; i < row->count; i++)
        visitor->add(visitor->value, row->index + i, row->values[i * row->stride + visitor->is_wide]);
}

static bool visit_own_cells(cw_space *space, uint32_t plane, cell_visitor visitor, cw_error *error)
{
    cw_window all = {0};
    memcpy(all.count, cw_space_type_of(space)->size, sizeof all.count);
    visitor.is_wide = cw_space_width(space) > 1;
    return cw_space_visit(space, plane, &all, visit_row, &visitor) ||
           cw_error_set(error, "%s has no simulation, or no plane %u", cw_space_name(space), plane);
}

bool cw_space_reduce(cw_space *space, uint32_t plane, const cw_reduction *reduction, void *value, cw_error *error)
{
    cw_world *world = cw_space_world(space);
    void *scratch = malloc(reduction->size);
    const bool ok = cw_world_agree(world, scratch || cw_error_set(error, "out of memory"), error) &&
                    visit_own_cells(space, plane, (cell_visitor){reduction->add, .value = value}, error);
    if (ok)
        cw_world_fold(world, value, scratch, reduction->size, reduction->combine);
    free(scratch);
    return ok;
}

typedef struct {
    cw_cell_test *test;
    void *user;
    uint64_t failures;
    cw_buffer passed;
    bool out_of_memory;
} search;

static void count_failure(void *user, uint64_t cell, double number)
{
    search *self = user;
    self->failures += !self->test(self->user, cell, number);
}

bool cw_space_all(cw_space *space, uint32_t plane, cw_cell_test *test, void *user)
{
    search self = {test, .user = user};
    if (!visit_own_cells(space, plane, (cell_visitor){count_failure, .value = &self}, &(cw_error){""}))
        return false;
    cw_world_sum(cw_space_world(space), &self.failures, 1);
    return !self.failures;
}

static void keep_if_passed(void *user, uint64_t cell, double number)
{
    search *self = user;
    if (self->test(self->user, cell, number) && !cw_buffer_append(&self->passed, &cell, sizeof cell))
        self->out_of_memory = true;
}

static bool take_cells(void *cells, const void *bytes, size_t size, cw_error *error)
{
    return cw_buffer_append(cells, bytes, size) || cw_error_set(error, "out of memory");
}

static int ascending(const void *left, const void *right)
{
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

bool cw_space_which(cw_space *space, uint32_t plane, cw_cell_test *test, void *user, cw_buffer *cells, cw_error *error)
{
    cw_world *world = cw_space_world(space);
    search self = {test, .user = user};
    cells->size = 0;
    const bool ok = visit_own_cells(space, plane, (cell_visitor){keep_if_passed, .value = &self}, error) &&
                    cw_world_agree(world, !self.out_of_memory || cw_error_set(error, "out of memory"), error) &&
                    cw_world_funnel(world, self.passed.data, self.passed.size, take_cells, cells, error);
    cw_buffer_release(&self.passed);
    if (ok && cells->size)
        qsort(cells->data, cells->size / sizeof(uint64_t), sizeof(uint64_t), ascending);
    return ok && cw_world_broadcast_buffer(world, cells, error);
}
