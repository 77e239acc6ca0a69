/* The count, sum and extremes of a plane, and the count of each value while there are few. */
#include <cellwarp/output.h>

#include <math.h>

#include "celldevs/output/picture/same_value.h"
#include "celldevs/output/series/exact_sum.h"
#include "celldevs/space/setup.h"

/* While the values are few, only the table of `summary` is kept, which is far quicker than adding up. */
typedef struct {
    cw_exact_sum sum;
    cw_plane_summary summary;
    bool has_many, has_undefined, is_wide;
} accumulator;

static inline void add_up(accumulator *self, double value, uint64_t times)
{
    cw_plane_summary *summary = &self->summary;
    summary->count += times;
    summary->least = value < summary->least ? value : summary->least;
    summary->most = value > summary->most ? value : summary->most;
    if (isfinite(value))
        cw_exact_sum_add(&self->sum, value, times);
}

static void add_up_table(accumulator *self)
{
    for (uint32_t i = 0; i < self->summary.distinct; i++)
        add_up(self, self->summary.values[i].value, self->summary.values[i].count);
}

static void drop_table(accumulator *self)
{
    add_up_table(self);
    self->summary.distinct = 0;
    self->has_many = true;
}

static bool tabulate(cw_plane_summary *summary, double value, uint64_t times)
{
    cw_value_count *at = summary->values, *const end = at + summary->distinct;
    while (at < end && at->value < value)
        at++;
    if (at == end || at->value != value) {
        if (summary->distinct == CW_FEW_VALUES)
            return false;
        memmove(at + 1, at, (size_t)(end - at) * sizeof *at);
        *at = (cw_value_count){value + 0, 0}; /* the sum turns -0 into 0 */
        summary->distinct++;
    }
    at->count += times;
    return true;
}

static inline void add(accumulator *self, double value, uint64_t times)
{
    if (isnan(value)) {
        self->has_undefined = true;
        return;
    }
    if (!self->has_many && !tabulate(&self->summary, value, times))
        drop_table(self);
    if (self->has_many)
        add_up(self, value, times);
}

typedef double number_pair __attribute__((vector_size(16), aligned(8), may_alias));
typedef int64_t count_pair __attribute__((vector_size(16)));

enum { GROUP = 8 };

/* Among the first `count` values, a multiple of GROUP. NaN counts those that are defined. */
static inline size_t count_equal(const double *values, size_t count, double wanted)
{
    count_pair found = {0};
    const number_pair both = {wanted, wanted};
    for (const number_pair *at = (const number_pair *)values, *end = at + count / 2; at < end; at += GROUP / 2) {
        if (isnan(wanted)) // NOLINTNEXTLINE(misc-redundant-expression)
            found -= (at[0] == at[0]) + (at[1] == at[1]) + (at[2] == at[2]) + (at[3] == at[3]);
        else
            found -= (at[0] == both) + (at[1] == both) + (at[2] == both) + (at[3] == both);
    }
    return (size_t)(found[0] + found[1]);
}

/* Changes nothing and fails if there is a value that the table lacks. */
static bool add_known(accumulator *self, const double *values, size_t count)
{
    cw_plane_summary *summary = &self->summary;
    size_t found[CW_FEW_VALUES], left = self->has_undefined ? count_equal(values, count, NAN) : count;
    uint32_t tried = 0;
    for (; left && tried < summary->distinct; tried++)
        left -= found[tried] = count_equal(values, count, summary->values[tried].value);
    for (uint32_t i = 0; !left && i < tried; i++)
        summary->values[i].count += found[i];
    return !left;
}

static void add_row(void *user, const cw_row *row)
{
    accumulator *self = user;
    const double *values = row->values + self->is_wide;
    if (!row->stride) {
        add(self, *values, row->count);
        return;
    }
    const size_t grouped = row->count - row->count % GROUP;
    const size_t done = row->stride == 1 && !self->has_many && add_known(self, values, grouped) ? grouped : 0;
    for (size_t first = done, end = done + 1; first < row->count; first = end++) {
        while (end < row->count && cw_same_value(values[end * row->stride], values[first * row->stride]))
            end++;
        add(self, values[first * row->stride], end - first);
    }
}

static void merge(void *into, const void *from)
{
    accumulator *self = into;
    const accumulator *other = from;
    for (uint32_t i = 0; i < other->summary.distinct; i++)
        add(self, other->summary.values[i].value, other->summary.values[i].count);
    if (!other->has_many)
        return;
    drop_table(self);
    cw_exact_sum_merge(&self->sum, &other->sum);
    self->summary.count += other->summary.count;
    self->summary.least = fmin(self->summary.least, other->summary.least);
    self->summary.most = fmax(self->summary.most, other->summary.most);
}

static cw_plane_summary conclude(accumulator *self)
{
    enum { HEADROOM = 64 };
    add_up_table(self);
    const cw_plane_summary *found = &self->summary;
    if (!found->count)
        return (cw_plane_summary){.mean = NAN, .least = NAN, .most = NAN};
    cw_plane_summary summary = {found->count, .least = found->least + 0, .most = found->most + 0,
                                .distinct = found->distinct};
    memcpy(summary.values, found->values, found->distinct * sizeof *found->values);
    if (isinf(summary.least) || isinf(summary.most)) {
        summary.sum = summary.mean = summary.least + summary.most;
        return summary;
    }
    summary.sum = cw_exact_sum_value(&self->sum, 0);
    const double mean = isfinite(summary.sum)
                            ? summary.sum / (double)summary.count
                            : ldexp(cw_exact_sum_value(&self->sum, -HEADROOM) / (double)summary.count, HEADROOM);
    summary.mean = fmax(summary.least, fmin(summary.most, mean));
    return summary;
}

cw_plane_summary cw_space_summarise(cw_space *space, uint32_t plane)
{
    accumulator self = {.summary = {.least = INFINITY, .most = -INFINITY}, .is_wide = cw_space_width(space) > 1};
    accumulator scratch;
    if (cw_space_visit_unordered(space, plane, add_row, &self))
        cw_world_fold(cw_space_world(space), &self, &scratch, sizeof self, merge);
    return conclude(&self);
}
