#include "celldevs/output/picture/fine_film.h"

#include <string.h>

enum { MOST_VALUES = 1 << 20, MOST_STORED_BYTES = 48 << 20 };

bool cw_fine_film_start(cw_fine_film *self, const cw_sampler *page, cw_error *error)
{
    self->copy.stem = "fine-film";
    return page->step == 1 || cw_sampler_init_whole(&self->sampler, page, MOST_VALUES, error);
}

void cw_fine_film_review(cw_fine_film *self, cw_world *world)
{
    if (!self->sampler.selection)
        return;
    bool is_too_large = self->sampler.store.file && ftello(self->sampler.store.file) > MOST_STORED_BYTES;
    cw_world_broadcast(world, &is_too_large, sizeof is_too_large);
    if (is_too_large)
        cw_fine_film_release(self);
}

bool cw_fine_film_save(cw_fine_film *self, const char *folder, cw_fine_film_mark *mark, cw_error *error)
{
    if (!self->sampler.selection)
        return true;
    const bool ok = cw_frame_copy_update(&self->copy, &self->sampler.store, folder, error);
    *mark = (cw_fine_film_mark){cw_sampler_signature(&self->sampler), self->copy.slot, self->copy.mark};
    return ok;
}

void cw_fine_film_resume(cw_fine_film *self, cw_world *world, const char *folder, const cw_fine_film_mark *mark)
{
    cw_sampler *sampler = &self->sampler;
    if (!sampler->selection)
        return;
    self->copy = (cw_frame_copy){self->copy.stem, mark->slot, .in_segments = true, .mark = mark->copy};
    cw_error why = {""};
    const bool continues =
        !sampler->selection->draws ||
        (mark->signature == cw_sampler_signature(sampler) && cw_frame_copy_check(&self->copy, folder, &why) &&
         cw_frame_copy_read(&self->copy, folder, &sampler->store, &why));
    if (!cw_world_agree(world, continues, &why))
        cw_fine_film_release(self);
}

void cw_fine_film_release(cw_fine_film *self)
{
    cw_sampler_release(&self->sampler);
    memset(self, 0, sizeof *self);
}
