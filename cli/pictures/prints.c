#include "cli/pictures/prints.h"

#include <stdlib.h>

#include "cli/pictures/frame_folder.h"
#include "cli/pictures/image/animation.h"
#include "cli/pictures/image/figure.h"
#include "cli/pictures/image/png_file.h"

enum { ENLARGED_SIDE = 800 };

typedef struct {
    census values;
    colour_scale scale;
    char title[3 * CW_NAME_TEXT];
    figure figure;
} easel;

static easel *easel_create(const subject *seen, cw_error *error)
{
    easel *self = calloc(1, sizeof *self);
    if (!self) {
        cw_error_set(error, "out of memory");
        return NULL;
    }
    char plane[CW_NAME_TEXT];
    const uint32_t field = seen->chosen.field;
    snprintf(self->title, sizeof self->title, "%s%s%s%s%s", seen->grid.name, field ? ": " : "",
             field ? subject_field_name(seen, field) : "", seen->plane_count > 1 ? ", plane " : "",
             seen->plane_count > 1 ? subject_plane_name(seen, seen->chosen.plane, plane) : "");
    self->values.palette = subject_palette(seen);
    return self;
}

/* Once the census is complete. */
static bool easel_begin(easel *self, const camera *source, cw_error *error)
{
    const picture_request *request = &source->subject->request;
    scale_choose(&self->scale, &self->values, &request->colours);
    const figure_design design = {.title = request->bare ? NULL : self->title,
                                  .rows = source->rows,
                                  .columns = source->columns,
                                  .side = request->side ? (int)request->side : ENLARGED_SIDE,
                                  .scale = &self->scale,
                                  .light = source->light};
    return figure_begin(&self->figure, &design, error);
}

static void easel_destroy(easel *self)
{
    figure_release(&self->figure);
    free(self);
}

bool print_still(const camera *source, int64_t ns, cw_error *error)
{
    easel *self = easel_create(source->subject, error);
    if (!self)
        return false;
    census_add(&self->values, source->values, camera_cells(source));
    bool ok = easel_begin(self, source, error);
    if (ok) {
        figure_draw(&self->figure, source->values, ns);
        ok = png_file_write(source->subject->request.picture, &self->figure.image, false, error);
    }
    easel_destroy(self);
    return ok;
}

static bool survey_film(easel *self, film *frames, cw_error *error)
{
    for (size_t frame = 0; frame < frames->count; frame++) {
        if (!film_play(frames, frame, error))
            return false;
        census_add(&self->values, frames->values, frames->length);
    }
    return true;
}

static void warn_of_older_frames(const char *folder, size_t end)
{
    char path[PATH_MAX];
    if (frame_first_free(folder, end) > end)
        fprintf(stderr, "cellwarp: warning: %s and the frames after it are left from an earlier run\n",
                frame_path(folder, end, path));
}

/* `folder` and `moving` are optional. */
static bool draw_frames(easel *self, film *frames, const char *folder, size_t first_number, animation *moving,
                        cw_error *error)
{
    const canvas *image = &self->figure.image;
    char path[PATH_MAX];
    for (size_t frame = 0; frame < frames->count; frame++) {
        if (!film_play(frames, frame, error))
            return false;
        figure_draw(&self->figure, frames->values, film_time(frames, frame));
        if ((folder && !png_file_write(frame_path(folder, first_number + frame, path), image, true, error)) ||
            (moving && !animation_add(moving, image, error)))
            return false;
    }
    if (folder)
        warn_of_older_frames(folder, first_number + frames->count);
    return true;
}

static bool draw_film(easel *self, camera *source, size_t first_number, cw_error *error)
{
    const picture_request *request = &source->subject->request;
    if (!request->animation)
        return draw_frames(self, &source->film, request->frames, first_number, NULL, error);
    film *frames = &source->film;
    animation moving;
    if (!animation_open(&moving, request->animation, (uint32_t)frames->count, (uint16_t)request->frames_a_second,
                        error))
        return false;
    /* The survey has left the last frame, which says more than the first. */
    figure_draw(&self->figure, frames->values, film_time(frames, frames->count - 1));
    const bool ok = animation_cover(&moving, &self->figure.image, error) &&
                    draw_frames(self, frames, request->frames, first_number, &moving, error);
    return animation_close(&moving, ok, error);
}

bool print_film(camera *source, size_t first_number, cw_error *error)
{
    easel *self = easel_create(source->subject, error);
    if (!self)
        return false;
    const bool ok = survey_film(self, &source->film, error) && easel_begin(self, source, error) &&
                    draw_film(self, source, first_number, error);
    easel_destroy(self);
    return ok;
}
