#include "kernel/migration.h"

#include <stdlib.h>

#include "kernel/checkpoint/packing.h"
#include "kernel/lp/directory.h"
#include "kernel/lp/fossil.h"
#include "kernel/lp/instruments.h"
#include "kernel/lp/nonspeculative.h"
#include "kernel/lp/placement.h"
#include "kernel/transport/emulated.h"

enum { SMALL_COLLECTIVES = 6 };

typedef struct {
    cw_object_id object;
    uint32_t to;
} move;

typedef struct {
    cw_kernel *kernel;
    cw_load *loads;      /* by LP */
    cw_buffer moves;     /* of this process's LPs */
    cw_buffer *outgoing; /* by rank */
    uint64_t *counts;    /* of moves, by rank */
    cw_buffer entries, candidates, transfers;
} migration;

/* Outside a step, an emulated LP's clock has to be told what its work has cost. */
static void charge_since(const cw_lp *lp, double began)
{
    if (cw_kernel_emulates(lp->kernel))
        cw_emulated_compute(lp->kernel->transport, lp->id, cw_cost_clock(lp) - began);
}

static void charge_collective(const cw_kernel *kernel, size_t bytes)
{
    if (cw_kernel_emulates(kernel))
        cw_emulated_gather(kernel->transport, bytes);
}

typedef struct {
    cw_id_map waiting;
    bool ok;
} survey;

static bool list_receiver(void *user, cw_queue_key key, const cw_bag *bag)
{
    (void)bag;
    survey *self = user;
    self->ok &= cw_id_map_claim(&self->waiting, cw_key_index(key)) != NULL;
    return true;
}

/* An object that awaits nothing has probably done its part, so its recent work is forgotten. */
static bool measure_load(cw_lp *lp, cw_load *load)
{
    survey self = {.ok = true};
    const double began = cw_cost_clock(lp);
    cw_pending_sweep(&lp->pending, list_receiver, &self);
    lp->instruments.copied_bytes += lp->pending.bytes;
    *load = lp->kernel->balancer->measure(lp);
    for (uint32_t i = 0; i < cw_lp_object_count(lp); i++) {
        cw_object *object = cw_lp_object(lp, i);
        if (object->recent_work && !cw_id_map_find(&self.waiting, object->id))
            object->recent_work = 0;
        load->work += (double)object->recent_work;
    }
    cw_id_map_release(&self.waiting);
    charge_since(lp, began);
    return self.ok && !lp->pending.out_of_memory;
}

static bool gather_loads(migration *self)
{
    cw_kernel *kernel = self->kernel;
    bool ok = true;
    for (uint32_t i = 0; i < kernel->hosted; i++)
        ok &= measure_load(&kernel->lps[i], &self->loads[kernel->first_lp + i]);
    const cw_load own = self->loads[kernel->first_lp];
    if (cw_world_size(kernel->world) > 1)
        cw_world_gather(kernel->world, &own, sizeof own, self->loads);
    charge_collective(kernel, kernel->lp_count * sizeof own);
    return ok;
}

static int compare_ids(const void *left, const void *right)
{
    const cw_object_id a = (*(cw_object *const *)left)->id, b = (*(cw_object *const *)right)->id;
    return (a > b) - (a < b);
}

/* A strategy that an object has chosen for itself is an address, which means nothing on another rank. */
static bool may_move(const cw_kernel *kernel, const cw_object *object)
{
    const cw_saving *usual = &kernel->options.saving;
    return object->id < kernel->population.count && object->saving.strategy == usual->strategy &&
           object->saving.parameter == usual->parameter && !cw_never_speculates(kernel, object->id) &&
           kernel->population.may_move(object->user);
}

static bool list_candidates(migration *self, const cw_lp *lp)
{
    self->candidates.size = 0;
    for (uint32_t i = 0; i < cw_lp_object_count(lp); i++) {
        cw_object *object = cw_lp_object(lp, i);
        if (object->recent_work && may_move(self->kernel, object) &&
            !cw_buffer_append(&self->candidates, &object, sizeof object))
            return false;
    }
    if (self->candidates.size)
        qsort(self->candidates.data, CW_COUNT(self->candidates, cw_object *), sizeof(cw_object *), compare_ids);
    return true;
}

/* Objects leave from the end of the ids that is nearer their new LP, which tends to keep neighbours together. What one
 * transfer falls short by passes to the next. */
static bool choose_moves(migration *self, cw_lp *lp)
{
    self->transfers.size = 0;
    if (!self->kernel->balancer->plan(self->loads, self->kernel->lp_count, lp->id, &self->transfers) ||
        (self->transfers.size && !list_candidates(self, lp)))
        return false;
    cw_object **candidates = self->candidates.data;
    const size_t count = CW_COUNT(self->candidates, cw_object *);
    double owed = 0;
    for (size_t k = 0; k < CW_COUNT(self->transfers, cw_transfer); k++) {
        const cw_transfer *transfer = (const cw_transfer *)self->transfers.data + k;
        owed += transfer->work;
        for (size_t i = 0; i < count && owed > 0; i++) {
            cw_object *object = candidates[transfer->to < lp->id ? i : count - 1 - i];
            const double work = (double)object->recent_work;
            if (!object->recent_work || work >= 2 * owed ||
                self->loads[transfer->to].work + work >= self->loads[lp->id].work + transfer->work)
                continue;
            if (!cw_buffer_append(&self->moves, &(move){object->id, transfer->to}, sizeof(move)))
                return false;
            owed -= work;
            object->recent_work = 0;
            cw_find_address(self->kernel, object->id)->number = transfer->to;
        }
    }
    return true;
}

static bool is_leaving(const void *user, cw_object_id id)
{
    const cw_lp *lp = user;
    return cw_peek_lp_of_object(lp->kernel, id) != lp->id;
}

static bool pack_move(migration *self, cw_lp *lp, move moved)
{
    cw_kernel *kernel = self->kernel;
    cw_object *object = cw_find_object(kernel, moved.object);
    cw_buffer *bytes = &self->outgoing[cw_rank_of_lp(kernel, moved.to)];
    const size_t at = bytes->size;
    const double began = cw_cost_clock(lp);
    if (!cw_buffer_resize(bytes, at + sizeof(cw_packed_head)) ||
        !cw_pack_object(kernel, object, &self->entries, true, bytes))
        return false;
    const size_t size = bytes->size - at - sizeof(cw_packed_head);
    *(cw_packed_head *)((char *)bytes->data + at) = (cw_packed_head){moved.object, size};
    size_t count = 0;
    const cw_queue_entry *pending = cw_entries_of(&self->entries, moved.object, &count);
    for (size_t i = 0; i < count; i++)
        if (!cw_is_timer(&pending[i]))
            cw_event_free(&lp->pool, pending[i].item);
    cw_end_interval(lp, object);
    cw_remove_object(lp, object);
    lp->statistics.migrations++;
    lp->statistics.migrated_bytes += size;
    lp->instruments.copied_bytes += size;
    charge_since(lp, began);
    if (cw_kernel_emulates(kernel))
        cw_emulated_transfer(kernel->transport, lp->id, moved.to, size);
    return cw_buffer_resize(bytes, cw_padded(bytes->size));
}

static bool give_away(migration *self, cw_lp *lp)
{
    const size_t first = CW_COUNT(self->moves, move);
    const double began = cw_cost_clock(lp);
    if (!choose_moves(self, lp))
        return false;
    const size_t end = CW_COUNT(self->moves, move);
    lp->instruments.copied_bytes += first < end ? lp->pending.bytes : 0;
    bool ok = first == end || cw_list_pending(lp, is_leaving, lp, &self->entries);
    charge_since(lp, began);
    for (size_t i = first; ok && i < end; i++)
        ok = pack_move(self, lp, ((const move *)self->moves.data)[i]);
    return ok;
}

/* Every rank learns of every move. Each writes its own into a list of zeros, so a sum gathers them. */
static bool announce_moves(migration *self, cw_error *error)
{
    cw_kernel *kernel = self->kernel;
    cw_world *world = kernel->world;
    const uint64_t own = CW_COUNT(self->moves, move);
    uint64_t total = 0, before = 0, *counts = self->counts;
    cw_world_gather(world, &own, sizeof own, counts);
    for (uint32_t rank = 0; rank < cw_world_size(world); total += counts[rank++])
        before = rank == cw_world_rank(world) ? total : before;
    charge_collective(kernel, kernel->lp_count * sizeof own);
    uint64_t *all = calloc(total + 1, sizeof *all);
    if (!cw_world_agree(world, all || cw_error_set(error, "out of memory"), error) || !all) {
        free(all);
        return false;
    }
    const move *moves = self->moves.data;
    for (size_t i = 0; i < own; i++)
        all[before + i] = (uint64_t)moves[i].object << 32 | moves[i].to;
    cw_world_sum(world, all, total);
    charge_collective(kernel, total * sizeof *all);
    bool ok = true;
    for (size_t i = 0; ok && i < total; i++) {
        cw_id_slot *address = cw_id_map_claim(&kernel->members, (cw_object_id)(all[i] >> 32));
        if (address)
            address->number = (uint32_t)all[i];
        ok = address;
    }
    free(all);
    return cw_world_agree(world, ok || cw_error_set(error, "out of memory"), error);
}

static bool take_objects(void *user, uint32_t from, const void *bytes, size_t size, cw_error *error)
{
    (void)from;
    cw_kernel *kernel = user;
    for (size_t at = 0, length; at < size; at += length) {
        const cw_packed_head *head = (const cw_packed_head *)((const char *)bytes + at);
        cw_lp *lp = &kernel->lps[cw_lp_of_object(kernel, (cw_object_id)head->object) - kernel->first_lp];
        const double began = cw_cost_clock(lp);
        length = sizeof *head + cw_padded(head->size);
        if (!cw_unpack_objects(kernel, head, length, true))
            return cw_error_set(error, "out of memory");
        lp->instruments.copied_bytes += length;
        charge_since(lp, began);
    }
    return true;
}

static bool migrate(migration *self, cw_error *error)
{
    cw_kernel *kernel = self->kernel;
    bool ok = gather_loads(self);
    for (uint32_t i = 0; ok && i < kernel->hosted; i++)
        ok = give_away(self, &kernel->lps[i]);
    if (!cw_world_agree(kernel->world, ok || cw_error_set(error, "out of memory"), error) ||
        !announce_moves(self, error) || !cw_world_exchange(kernel->world, self->outgoing, take_objects, kernel, error))
        return false;
    /* The agreements on errors, and the barrier of the exchange. */
    for (int i = 0; i < SMALL_COLLECTIVES; i++)
        charge_collective(kernel, 0);
    cw_kernel_settle(kernel);
    for (uint32_t i = 0; i < kernel->hosted; i++)
        kernel->balancer->after_migration(&kernel->lps[i]);
    return true;
}

bool cw_migrate(cw_kernel *kernel)
{
    const uint32_t ranks = cw_world_size(kernel->world);
    migration self = {.kernel = kernel,
                      .loads = calloc(kernel->lp_count, sizeof(cw_load)),
                      .outgoing = calloc(ranks, sizeof(cw_buffer)),
                      .counts = calloc(ranks, sizeof(uint64_t))};
    cw_error error = kernel->why_abandoned;
    const bool ready =
        !kernel->abandoned && ((self.loads && self.outgoing && self.counts) || cw_error_set(&error, "out of memory"));
    const bool ok = cw_world_agree(kernel->world, ready, &error) && ready && migrate(&self, &error);
    if (!ok)
        cw_lp_abandon(kernel->lps, "%s", error.message);
    for (uint32_t rank = 0; self.outgoing && rank < ranks; rank++)
        cw_buffer_release(&self.outgoing[rank]);
    free(self.outgoing);
    free(self.loads);
    free(self.counts);
    cw_buffer_release(&self.moves);
    cw_buffer_release(&self.entries);
    cw_buffer_release(&self.candidates);
    cw_buffer_release(&self.transfers);
    return ok;
}
