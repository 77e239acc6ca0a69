/* A map of the caller's own values, for a page of the caller's own. */
#include <cellwarp/output.h>

#include <stdlib.h>
#include <sys/param.h>

#include "celldevs/output/picture/base64.h"
#include "celldevs/output/picture/image/figure.h"
#include "celldevs/output/picture/image/png_file.h"
#include "celldevs/space/setup.h"

enum { SIDE = 560, MOST_SAMPLED = 1200 };

typedef struct {
    cw_histogram values;
    cw_colour_scale scale;
    cw_figure figure;
    double samples[];
} drawing;

static bool print_image(const cw_canvas *image, FILE *out, cw_error *error)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&bytes, &size);
    bool ok = memory && cw_png_encode(memory, image, false, error);
    ok = (memory && fclose(memory) == 0 && ok) || cw_error_set(error, "out of memory");
    if (ok) {
        fputs("data:image/png;base64,", out);
        cw_put_base64((const uint8_t *)bytes, size, out);
    }
    free(bytes);
    return ok;
}

bool cw_print_map_uri(const cw_space *space, const double *values, const char *title, const cw_colour_options *colours,
                      FILE *out, cw_error *error)
{
    const cw_space_type *type = cw_space_type_of(space);
    const int64_t all_rows = type->size[0], all_columns = type->dimensions > 1 ? type->size[1] : 1;
    const int64_t step = howmany(MAX(all_rows, all_columns), MOST_SAMPLED);
    const int64_t rows = howmany(all_rows, step), columns = howmany(all_columns, step);
    drawing *self = calloc(1, sizeof *self + (size_t)(rows * columns) * sizeof(double));
    if (!self)
        return cw_error_set(error, "out of memory");
    for (int64_t i = 0; i < rows * columns; i++)
        self->samples[i] = values[i / columns * step * all_columns + i % columns * step];
    cw_histogram_add(&self->values, self->samples, (size_t)(rows * columns));
    cw_scale_choose(&self->scale, &self->values, colours);
    const cw_figure_design design = {.title = title,
                                     .rows = (int)rows,
                                     .columns = (int)columns,
                                     .side = SIDE,
                                     .scale = &self->scale,
                                     .step = step,
                                     .cell_width = cw_space_appearance(space)->cell_width};
    bool ok = cw_figure_begin(&self->figure, &design, error);
    if (ok) {
        cw_figure_draw(&self->figure, self->samples, CW_NEVER);
        ok = print_image(&self->figure.image, out, error);
    }
    cw_figure_release(&self->figure);
    free(self);
    return ok;
}
