#include "kernel/lp/directory.h"

bool cw_host_object(cw_lp *lp, cw_id_slot *slot, const cw_object_type *type, void *user)
{
    cw_object *object = cw_pool_take(&lp->pool, sizeof *object + type->state_size);
    if (!object || !cw_buffer_append(&lp->objects, &object, sizeof object))
        return false;
    memset(object, 0, sizeof *object + type->state_size);
    object->id = slot->id_plus_one - 1;
    object->index = cw_lp_object_count(lp) - 1;
    object->type = type;
    object->user = user;
    cw_set_saving(lp->kernel, object, lp->kernel->options.saving);
    object->epoch = 1;
    slot->pointer = object;
    return true;
}

void cw_remove_object(cw_lp *lp, cw_object *object)
{
    cw_object **objects = lp->objects.data, *last = objects[cw_lp_object_count(lp) - 1];
    objects[last->index = object->index] = last;
    lp->objects.size -= sizeof *objects;
    cw_find_address(lp->kernel, object->id)->pointer = NULL;
    lp->kernel->population.destroy(object->user);
    cw_buffer_release(&object->extent);
    cw_pool_give(&lp->pool, object, sizeof *object + object->type->state_size);
}

uint32_t cw_locate_member(cw_kernel *kernel, cw_object_id id)
{
    const uint32_t lp = kernel->population.first_lp(kernel->population.user, id);
    cw_id_slot *slot = cw_id_map_claim(&kernel->members, id);
    if (slot)
        slot->number = lp;
    return lp;
}

cw_object *cw_create_member(cw_kernel *kernel, cw_object_id id)
{
    const cw_population *population = &kernel->population;
    cw_lp *lp = &kernel->lps[cw_lp_of_object(kernel, id) - kernel->first_lp];
    uint64_t bytes = 0;
    void *member = population->create(population->user, id, &bytes);
    cw_id_slot *slot = cw_find_address(kernel, id);
    lp->instruments.copied_bytes += bytes;
    if (member && slot && cw_host_object(lp, slot, population->type, member))
        return slot->pointer;
    if (member)
        population->destroy(member);
    return NULL;
}
