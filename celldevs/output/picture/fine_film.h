/* Every cell of the chosen field, in every frame, for a page whose own frames leave cells out. It is kept as
 * differences, which suits a front, and is given up as soon as too many cells have changed. */
#ifndef CELLDEVS_OUTPUT_PICTURE_FINE_FILM_H
#define CELLDEVS_OUTPUT_PICTURE_FINE_FILM_H

#include "celldevs/output/picture/frame_copy.h"
#include "celldevs/output/picture/sampler.h"

/* All zero is none. */
typedef struct {
    cw_sampler sampler;
    cw_frame_copy copy;
} cw_fine_film;

/* Checkpoints store this. */
typedef struct {
    uint64_t signature; /* 0 if there was no film */
    uint64_t slot;
    cw_frame_copy_mark copy;
} cw_fine_film_mark;

/* Leaves none if the page has every cell, or if there are too many. Release it even if this fails. */
bool cw_fine_film_start(cw_fine_film *self, const cw_sampler *page, cw_error *error);
/* Collective, after each frame. */
void cw_fine_film_review(cw_fine_film *self, cw_world *world);
/* On rank 0. */
bool cw_fine_film_save(cw_fine_film *self, const char *folder, cw_fine_film_mark *mark, cw_error *error);
/* Collective. Gives the film up if the checkpoint does not have its earlier frames. */
void cw_fine_film_resume(cw_fine_film *self, cw_world *world, const char *folder, const cw_fine_film_mark *mark);
void cw_fine_film_release(cw_fine_film *self);

#endif
