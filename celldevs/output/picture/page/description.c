#include "celldevs/output/picture/page/description.h"

#include <jansson.h>

#include "celldevs/output/picture/colour/legend.h"

/* A list that lost an item for want of memory is dropped whole, which fails all that would hold it. */
static json_t *append(json_t *list, json_t *item)
{
    if (json_array_append_new(list, item) == 0)
        return list;
    json_decref(list);
    return NULL;
}

/* A model's names may be in any encoding, and a label may be cut inside a letter. JSON takes only UTF-8. */
static json_t *describe_text(const char *text)
{
    json_t *whole = json_string(text ? text : "");
    if (whole || !text)
        return whole;
    char plain[CW_NAME_TEXT] = "";
    for (size_t i = 0; text[i] && i + 1 < sizeof plain; i++)
        plain[i] = (char)((unsigned char)text[i] < 128 ? text[i] : '?');
    return json_string(plain);
}

static json_t *describe_colours(const cw_colour_scale *scale)
{
    json_t *colours = json_array();
    for (const cw_rgb *each = scale->colours; each < scale->colours + scale->colour_count; each++)
        colours = append(colours, json_pack("[iii]", each->red, each->green, each->blue));
    return colours;
}

static json_t *describe_legend(const cw_colour_scale *scale)
{
    cw_legend key;
    cw_legend_compose(&key, scale);
    json_t *ticks = json_array(), *swatches = json_array();
    for (size_t i = 0; i < key.tick_count; i++)
        ticks = append(ticks, json_pack("{ss sf}", "label", key.ticks[i].label, "position", key.ticks[i].position));
    for (size_t i = 0; i < key.swatch_count; i++)
        swatches = append(swatches, json_pack("{so si}", "label", describe_text(key.swatches[i].label), "shade",
                                              key.swatches[i].shade));
    return json_pack("{so so si}", "ticks", ticks, "swatches", swatches, "firstShade", SHADE_FIRST);
}

static json_t *describe_channels(const cw_sampler *source, const cw_colour_scale *scales)
{
    const cw_selection *selection = source->selection;
    json_t *channels = json_array();
    for (size_t i = 0; i < source->channel_count; i++) {
        const cw_channel each = source->channels[i];
        char plane[CW_NAME_TEXT];
        const cw_port_look look = cw_selection_look(selection, each.field);
        channels = append(
            channels, json_pack("{so sb sb ss ss sb so so}", "unit", describe_text(look.is_time ? "s" : look.unit),
                                "isTime", look.is_time, "hasClasses", look.classes && scales[i].kind == SCALE_PALETTE,
                                "port", cw_selection_field_name(selection, each.field), "plane",
                                cw_selection_plane_name(selection, each.plane, plane), "chosen",
                                each.field == selection->chosen.field && each.plane == selection->chosen.plane,
                                "colours", describe_colours(scales + i), "legend", describe_legend(scales + i)));
    }
    return channels;
}

static json_t *describe_times(const cw_frame_store *frames, const cw_frame_stream *stream)
{
    json_t *times = json_array();
    char time[CW_TIME_TEXT];
    for (size_t frame = 0; frame < frames->count; frame++)
        if (cw_frame_stream_holds(stream, frames, frame))
            times = append(times, json_string(cw_time_format(cw_frame_store_time(frames, frame), time)));
    return times;
}

static json_t *describe_seconds(const cw_frame_store *frames, const cw_frame_stream *stream)
{
    json_t *seconds = json_array();
    for (size_t frame = 0; frame < frames->count; frame++)
        if (cw_frame_stream_holds(stream, frames, frame))
            seconds = append(seconds, json_real((double)cw_frame_store_time(frames, frame) / CW_SECOND));
    return seconds;
}

static json_t *describe_markers(const cw_marker *markers)
{
    json_t *list = json_array();
    for (const cw_marker *each = markers; each && each->name; each++)
        list = append(list, json_pack("{so sI sI}", "name", describe_text(each->name), "row", (json_int_t)each->row,
                                      "column", (json_int_t)each->column));
    return list;
}

static json_t *describe_detail(const cw_sampler *detail, const cw_frame_stream *stream)
{
    return detail ? json_pack("{si si sI sI}", "rows", detail->rows, "columns", detail->columns, "cellStep",
                              (json_int_t)detail->step, "valueBytes", (json_int_t)stream->value_bytes)
                  : json_null();
}

static json_t *describe_fine(const cw_page_parts *parts)
{
    const cw_sampler *fine = parts->fine.source;
    return parts->fine.stream.packed.size
               ? json_pack("{si si sI sI so}", "rows", fine->rows, "columns", fine->columns, "firstChannel",
                           (json_int_t)parts->first_fine, "channelCount", (json_int_t)fine->channel_count, "seconds",
                           describe_seconds(&fine->store, &parts->fine.stream))
               : json_null();
}

static json_t *describe_size(const cw_cell_grid *grid)
{
    json_t *size = json_array();
    for (uint32_t d = 0; d < grid->dimensions; d++)
        size = append(size, json_integer(grid->size[d]));
    return size;
}

char *cw_describe_run(const cw_page_parts *parts, const cw_colour_scale *scales)
{
    const cw_sampler *source = parts->all.source;
    const cw_frame_stream *stream = &parts->all.stream;
    const cw_selection *selection = source->selection;
    const cw_appearance appearance = cw_selection_appearance(selection);
    const cw_time_unit unit =
        cw_time_unit_for((double)cw_frame_store_time(&source->store, source->store.count - 1) / CW_SECOND);
    json_t *run = json_pack(
        "{ss so si si sI sI sI sI sb sb sf so so so s{sf ss} so so so}",
        /* clang-format off */
                            "name", selection->grid.name,
                            "size", describe_size(&selection->grid),
                            "rows", source->rows,
                            "columns", source->columns,
                            "cellStep", (json_int_t)source->step,
                            "frameStep", (json_int_t)stream->stride,
                            "valueBytes", (json_int_t)stream->value_bytes,
                            "framesASecond", (json_int_t)selection->options.frames_a_second,
                            "hasRelief", source->light != NULL,
                            "planeIsChosen", selection->options.plane_coordinates > 0,
                            "cellWidth", appearance.cell_width,
                            "markers", describe_markers(appearance.markers),
                            "detail", describe_detail(parts->detail.source, &parts->detail.stream),
                            "fine", describe_fine(parts),
                            "timeUnit", "seconds", unit.seconds, "name", unit.name,
                            "seconds", describe_seconds(&source->store, stream),
                            "times", describe_times(&source->store, stream),
                            "channels", describe_channels(source, scales));
    /* clang-format on */
    char *text = json_dumps(run, JSON_COMPACT | JSON_ENSURE_ASCII);
    json_decref(run);
    return text;
}
