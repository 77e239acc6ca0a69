#include "celldevs/output/picture/page/page.h"

#include <stdlib.h>
#include <string.h>

#include "celldevs/output/picture/base64.h"
#include "celldevs/output/picture/page/description.h"

static const char skeleton[] = {
#include "celldevs/output/picture/page/viewer.html.inc"
};
static const char style[] = {
#include "celldevs/output/picture/page/viewer.css.inc"
};
static const char script[] = {
#include "celldevs/output/picture/page/viewer.js.inc"
};

/* Copies the skeleton up to a slot, and returns what follows the slot. */
static const char *put_until(const char *rest, const char *slot, FILE *out)
{
    const char *at = strstr(rest, slot);
    fwrite(rest, 1, (size_t)(at - rest), out);
    return at + strlen(slot);
}

/* With no `<` in it, no name of the user's can end the element. */
static void put_json(const char *text, FILE *out)
{
    for (; *text; text++) {
        if (*text == '<')
            fputs("\\u003c", out);
        else
            fputc(*text, out);
    }
}

static bool write_file(const char *path, const char *description, const cw_buffer *frames, const cw_buffer *detail,
                       cw_error *error)
{
    cw_output_file file;
    if (!cw_output_file_open(&file, path, error))
        return false;
    FILE *out = file.stream;
    const char *rest = put_until(skeleton, "/*STYLE*/", out);
    fputs(style, out);
    rest = put_until(rest, "/*RUN*/", out);
    put_json(description, out);
    rest = put_until(rest, "/*FRAMES*/", out);
    cw_put_base64(frames->data, frames->size, out);
    rest = put_until(rest, "/*DETAIL*/", out);
    cw_put_base64(detail->data, detail->size, out);
    rest = put_until(rest, "/*SCRIPT*/", out);
    fputs(script, out);
    fputs(rest, out);
    return cw_output_file_close(&file, true, error);
}

static bool survey_frames(cw_sampler *source, cw_histogram *values, cw_error *error)
{
    const size_t cells = cw_sampler_cells(source);
    for (size_t frame = 0; frame < source->store.count; frame++) {
        if (!cw_frame_store_load(&source->store, frame, error))
            return false;
        for (size_t c = 0; c < source->channel_count; c++)
            cw_histogram_add(values + c, source->store.values + c * cells, cells);
    }
    return true;
}

/* Each channel has its own scale, since planes often hold different quantities. */
static bool choose_scales(cw_sampler *source, cw_sampler *detail, cw_histogram *values, cw_palette *palettes,
                          cw_colour_scale *scales, cw_error *error)
{
    const cw_selection *selection = source->selection;
    for (size_t c = 0; c < source->channel_count; c++)
        cw_selection_begin_histogram(selection, source->channels[c].field, values + c, palettes + c);
    if (!survey_frames(source, values, error) || (detail && !survey_frames(detail, values, error)))
        return false;
    for (size_t c = 0; c < source->channel_count; c++) {
        const cw_colour_options colours = cw_selection_colours(selection, source->channels[c].field);
        cw_scale_choose(scales + c, values + c, &colours);
    }
    return true;
}

static bool write_with_scales(cw_sampler *source, cw_sampler *detail, const cw_colour_scale *scales, cw_error *error)
{
    cw_frame_stream stream = {0}, last = {0};
    bool ok = cw_frame_stream_pack(&stream, source, scales, error) &&
              (!detail || cw_frame_stream_pack(&last, detail, scales, error));
    if (ok) {
        char *description = cw_describe_run(source, scales, &stream, detail, &last);
        ok = description ? write_file(source->selection->options.page, description, &stream.packed, &last.packed, error)
                         : cw_error_set(error, "out of memory");
        free(description);
    }
    cw_buffer_release(&stream.packed);
    cw_buffer_release(&last.packed);
    return ok;
}

bool cw_page_write(cw_sampler *source, cw_sampler *detail, cw_error *error)
{
    cw_histogram *values = calloc(source->channel_count, sizeof *values);
    cw_palette *palettes = calloc(source->channel_count, sizeof *palettes);
    cw_colour_scale *scales = calloc(source->channel_count, sizeof *scales);
    const bool ok = values && palettes && scales ? choose_scales(source, detail, values, palettes, scales, error) &&
                                                       write_with_scales(source, detail, scales, error)
                                                 : cw_error_set(error, "out of memory");
    free(values);
    free(palettes);
    free(scales);
    return ok;
}
