#include "celldevs/output/picture/png_output.h"

#include <limits.h>
#include <stdlib.h>

#include "celldevs/output/picture/frame_folder.h"
#include "celldevs/output/picture/image/animation.h"
#include "celldevs/output/picture/image/figure.h"
#include "celldevs/output/picture/image/png_file.h"
#include "celldevs/output/warning.h"

enum { ENLARGED_SIDE = 800 };

typedef struct {
    cw_histogram values;
    cw_colour_scale scale;
    char title[3 * CW_NAME_TEXT];
    cw_figure figure;
} drawing;

static drawing *drawing_create(const cw_selection *selection, cw_error *error)
{
    drawing *self = calloc(1, sizeof *self);
    if (!self) {
        cw_error_set(error, "out of memory");
        return NULL;
    }
    char plane[CW_NAME_TEXT];
    const uint32_t field = selection->chosen.field;
    const cw_port_look look = cw_selection_look(selection, field);
    const char *unit = look.is_time ? NULL : look.unit;
    snprintf(self->title, sizeof self->title, "%s%s%s%s%.40s%s%s%s", selection->grid.name, field ? ": " : "",
             field ? cw_selection_field_name(selection, field) : "", unit ? " (" : "", unit ? unit : "",
             unit ? ")" : "", selection->plane_count > 1 ? ", plane " : "",
             selection->plane_count > 1 ? cw_selection_plane_name(selection, selection->chosen.plane, plane) : "");
    cw_selection_begin_histogram(selection, field, &self->values, NULL);
    return self;
}

/* Once the histogram is complete. */
static bool drawing_begin(drawing *self, const cw_sampler *source, int64_t last_ns, cw_error *error)
{
    const cw_picture_options *options = &source->selection->options;
    const cw_appearance appearance = cw_selection_appearance(source->selection);
    const cw_colour_options colours = cw_selection_colours(source->selection, source->selection->chosen.field);
    cw_scale_choose(&self->scale, &self->values, &colours);
    const cw_figure_design design = {.title = options->bare ? NULL : self->title,
                                     .rows = source->rows,
                                     .columns = source->columns,
                                     .side = options->side ? (int)options->side : ENLARGED_SIDE,
                                     .scale = &self->scale,
                                     .light = source->light,
                                     .step = source->step,
                                     .cell_width = appearance.cell_width,
                                     .markers = appearance.markers,
                                     .last_ns = last_ns};
    return cw_figure_begin(&self->figure, &design, error);
}

static void drawing_destroy(drawing *self)
{
    cw_figure_release(&self->figure);
    free(self);
}

bool cw_write_still(const cw_sampler *source, int64_t ns, cw_error *error)
{
    drawing *self = drawing_create(source->selection, error);
    if (!self)
        return false;
    cw_histogram_add(&self->values, source->values, cw_sampler_cells(source));
    bool ok = drawing_begin(self, source, ns, error);
    if (ok) {
        cw_figure_draw(&self->figure, source->values, ns);
        ok = cw_png_file_write(source->selection->options.picture, &self->figure.image, false, error);
    }
    drawing_destroy(self);
    return ok;
}

static bool survey_frames(drawing *self, cw_frame_store *frames, cw_error *error)
{
    for (size_t frame = 0; frame < frames->count; frame++) {
        if (!cw_frame_store_load(frames, frame, error))
            return false;
        cw_histogram_add(&self->values, frames->values, frames->length);
    }
    return true;
}

static void warn_of_older_frames(const cw_picture_options *options, size_t end)
{
    const char *folder = options->frames;
    char path[PATH_MAX];
    if (cw_frame_first_free(folder, end) > end)
        cw_output_warn(options->on_warning, options->user, "%s and the frames after it are left from an earlier run",
                       cw_frame_path(folder, end, path, sizeof path));
}

/* `moving` is optional. */
static bool draw_frames(drawing *self, cw_frame_store *frames, const cw_picture_options *options, size_t first_number,
                        cw_animation *moving, cw_error *error)
{
    const char *folder = options->frames;
    const cw_canvas *image = &self->figure.image;
    char path[PATH_MAX];
    for (size_t frame = 0; frame < frames->count; frame++) {
        if (!cw_frame_store_load(frames, frame, error))
            return false;
        cw_figure_draw(&self->figure, frames->values, cw_frame_store_time(frames, frame));
        if ((folder &&
             !cw_png_file_write(cw_frame_path(folder, first_number + frame, path, sizeof path), image, true, error)) ||
            (moving && !cw_animation_add(moving, image, error)))
            return false;
    }
    if (folder)
        warn_of_older_frames(options, first_number + frames->count);
    return true;
}

static bool draw_animation(drawing *self, cw_sampler *source, size_t first_number, cw_error *error)
{
    const cw_picture_options *options = &source->selection->options;
    if (!options->animation)
        return draw_frames(self, &source->store, options, first_number, NULL, error);
    cw_frame_store *frames = &source->store;
    cw_animation moving;
    if (!cw_animation_open(&moving, options->animation, (uint32_t)frames->count, (uint16_t)options->frames_a_second,
                           error))
        return false;
    /* The survey has left the last frame, which says more than the first. */
    cw_figure_draw(&self->figure, frames->values, cw_frame_store_time(frames, frames->count - 1));
    const bool ok = cw_animation_default_image(&moving, &self->figure.image, error) &&
                    draw_frames(self, frames, options, first_number, &moving, error);
    return cw_animation_close(&moving, ok, error);
}

bool cw_write_frames(cw_sampler *source, size_t first_number, cw_error *error)
{
    drawing *self = drawing_create(source->selection, error);
    if (!self)
        return false;
    const bool ok = survey_frames(self, &source->store, error) &&
                    drawing_begin(self, source, cw_frame_store_time(&source->store, source->store.count - 1), error) &&
                    draw_animation(self, source, first_number, error);
    drawing_destroy(self);
    return ok;
}
