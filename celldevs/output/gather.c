#include "celldevs/output/gather.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "celldevs/space/setup.h"
#include "statesave/layer.h"

/* In a message, its numbers follow. */
typedef struct {
    size_t place, count; /* in doubles of the receiver's share */
} stretch;

typedef struct {
    size_t share;
    uint32_t rank, kept, skipped; /* the last two are doubles of each value */
    double *values;
    cw_buffer *outgoing;
    bool out_of_memory;
} gatherer;

size_t cw_window_cells(const cw_window *window, uint32_t dimensions)
{
    size_t cells = 1;
    for (uint32_t d = 0; d < dimensions; d++)
        cells *= (size_t)window->count[d];
    return cells;
}

static double *room_for(gatherer *self, size_t rank, stretch part)
{
    if (rank == self->rank)
        return self->values + part.place;
    stretch *head = cw_buffer_extend(&self->outgoing[rank], sizeof part + part.count * sizeof(double));
    self->out_of_memory |= !head;
    return head ? mempcpy(head, &part, sizeof part) : NULL;
}

static void send_row(void *user, const cw_row *row)
{
    gatherer *self = user;
    for (size_t done = 0, count; done < row->count; done += count) {
        const size_t index = row->index + done, place = index % self->share;
        count = MIN(row->count - done, self->share - place);
        double *to = room_for(self, index / self->share, (stretch){place * self->kept, count * self->kept});
        const double *from = row->values + done * row->stride + self->skipped;
        for (uint32_t k = 0; to && k < self->kept; k++)
            for (size_t i = 0; i < count; i++)
                to[i * self->kept + k] = from[i * row->stride + k];
    }
}

static bool take_stretches(void *user, uint32_t from, const void *bytes, size_t size, cw_error *error)
{
    (void)from;
    (void)error;
    const gatherer *self = user;
    for (const char *at = bytes; at < (const char *)bytes + size;) {
        const stretch *part = (const stretch *)at;
        memcpy(self->values + part->place, part + 1, part->count * sizeof(double));
        at += sizeof *part + part->count * sizeof(double);
    }
    return true;
}

bool cw_gather_cells(const cw_space *space, const cw_gathering *wanted, double *values, cw_error *error)
{
    cw_world *world = cw_space_world(space);
    const uint32_t width = cw_space_width(space), ranks = cw_world_size(world);
    const size_t cells = cw_window_cells(&wanted->window, cw_space_type_of(space)->dimensions);
    gatherer self = {.share = MIN(wanted->share, cells),
                     .rank = cw_world_rank(world),
                     .kept = wanted->whole_values ? width : 1,
                     .skipped = !wanted->whole_values && width > 1,
                     .values = values,
                     .outgoing = calloc(ranks, sizeof(cw_buffer))};
    self.out_of_memory = !self.outgoing;
    if (self.outgoing && !cw_space_visit(space, wanted->plane, &wanted->window, send_row, &self))
        for (size_t i = 0; values && i < self.share * self.kept; i++)
            values[i] = NAN;
    const bool ok = cw_world_agree(world, !self.out_of_memory || cw_error_set(error, "out of memory"), error) &&
                    cw_world_exchange(world, self.outgoing, take_stretches, &self, error);
    for (uint32_t rank = 0; self.outgoing && rank < ranks; rank++)
        cw_buffer_release(&self.outgoing[rank]);
    free(self.outgoing);
    return ok;
}
