#include "celldevs/output/picture/page/page.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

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

static const char *put_part(const char *rest, const char *slot, const cw_page_part *part, FILE *out)
{
    rest = put_until(rest, slot, out);
    cw_put_base64(part->stream.packed.data, part->stream.packed.size, out);
    return rest;
}

static bool write_file(const char *path, const char *description, const cw_page_parts *parts, cw_error *error)
{
    cw_output_file file;
    if (!cw_output_file_open(&file, path, error))
        return false;
    FILE *out = file.stream;
    const char *rest = put_until(skeleton, "/*STYLE*/", out);
    fputs(style, out);
    rest = put_until(rest, "/*RUN*/", out);
    put_json(description, out);
    rest = put_part(rest, "/*FRAMES*/", &parts->all, out);
    rest = put_part(rest, "/*DETAIL*/", &parts->detail, out);
    rest = put_part(rest, "/*FINE*/", &parts->fine, out);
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

typedef struct {
    const cw_sampler *source;
    cw_histogram *values;
} change_survey;

static bool survey_stretch(void *user, size_t first, size_t count, cw_error *error)
{
    (void)error;
    const change_survey *self = user;
    const size_t cells = cw_sampler_cells(self->source), end = first + count;
    for (size_t next; first < end; first = next) {
        next = MIN(end, (first / cells + 1) * cells);
        cw_histogram_add(self->values + first / cells, self->source->store.values + first, next - first);
    }
    return true;
}

/* Each channel has its own scale, since planes often hold different quantities. */
static bool choose_scales(const cw_page_parts *parts, cw_histogram *values, cw_palette *palettes,
                          cw_colour_scale *scales, cw_error *error)
{
    cw_sampler *source = parts->all.source, *detail = parts->detail.source, *fine = parts->fine.source;
    const cw_selection *selection = source->selection;
    for (size_t c = 0; c < source->channel_count; c++)
        cw_selection_begin_histogram(selection, source->channels[c].field, values + c, palettes + c);
    change_survey changes = {fine, values + parts->first_fine};
    if (!survey_frames(source, values, error) || (detail && !survey_frames(detail, values, error)) ||
        (fine && !cw_frame_store_replay(&fine->store, survey_stretch, &changes, error)))
        return false;
    for (size_t c = 0; c < source->channel_count; c++) {
        const cw_colour_options colours = cw_selection_colours(selection, source->channels[c].field);
        cw_scale_choose(scales + c, values + c, &colours);
    }
    return true;
}

static bool write_with_scales(cw_page_parts *parts, const cw_colour_scale *scales, cw_error *error)
{
    cw_page_part *all = &parts->all, *detail = &parts->detail, *fine = &parts->fine;
    bool ok =
        cw_frame_stream_pack(&all->stream, all->source, scales, error) &&
        (!detail->source || cw_frame_stream_pack(&detail->stream, detail->source, scales, error)) &&
        (!fine->source || cw_frame_stream_pack_changes(&fine->stream, fine->source, scales + parts->first_fine, error));
    if (ok) {
        char *description = cw_describe_run(parts, scales);
        ok = description ? write_file(all->source->selection->options.page, description, parts, error)
                         : cw_error_set(error, "out of memory");
        free(description);
    }
    cw_buffer_release(&all->stream.packed);
    cw_buffer_release(&detail->stream.packed);
    cw_buffer_release(&fine->stream.packed);
    return ok;
}

bool cw_page_write(cw_sampler *source, cw_sampler *detail, cw_sampler *fine, cw_error *error)
{
    cw_page_parts parts = {.all.source = source, .detail.source = detail, .fine.source = fine};
    while (fine && source->channels[parts.first_fine].field != fine->channels[0].field)
        parts.first_fine++;
    cw_histogram *values = calloc(source->channel_count, sizeof *values);
    cw_palette *palettes = calloc(source->channel_count, sizeof *palettes);
    cw_colour_scale *scales = calloc(source->channel_count, sizeof *scales);
    const bool ok = values && palettes && scales ? choose_scales(&parts, values, palettes, scales, error) &&
                                                       write_with_scales(&parts, scales, error)
                                                 : cw_error_set(error, "out of memory");
    free(values);
    free(palettes);
    free(scales);
    return ok;
}
