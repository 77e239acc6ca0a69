#include "cli/pictures/request.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/output_names.h"
#include "cli/warning.h"

static const option options[] = {
    {"picture", 0, "FILE.png", "draw the last state"},
    {"frames", 0, "DIR", "draw the run as numbered PNG files"},
    {"animation", 0, "FILE.png", "draw the run as an animated PNG"},
    {"view", 0, "FILE.html", "write a page that plays the run"},
    {"interval", 0, "TIME", "the time between frames or samples (default: a round one that gives at most 200)"},
    {"space", 0, "NAME", "the cell space to draw (default: the first)"},
    {"port", 0, "NAME",
     "a neighbour port, a layer, or " CW_FIRST_CHANGE
     " for when each cell first changed (default out, unless only other ports change)"},
    {"plane", 0, "K[,L...]", "the coordinates after the row and the column (default 0)"},
    {"palette", 0, "NAME", "a .pal file, heat, water or grey (default: the model's own colours, or heat)"},
    {"range", 0, "LOW,HIGH", "the values at the ends of the scale (default: the least and the greatest)"},
    {"scale", 0, "KIND", "auto (default), linear or log"},
    {"relief", 0, "NAME", "shade by the slopes of a layer or port, or none (default: a layer named elevation)"},
    {"picture-size", 0, "PIXELS", "the most that the longer side of the map may have"},
    {"frame-rate", 0, "N", "frames a second (default 12)"},
    {"no-legend", 0, NULL, "draw only the cells"},
    {0}};

const option_group picture_options = {"Pictures", options};

static bool read_plane(cw_picture_options *request, const char *text, cw_error *error)
{
    for (const char *at = text; request->plane_coordinates < CW_MAX_DIMENSIONS; at++) {
        at += strspn(at, " \t");
        if (!isdigit((unsigned char)*at))
            break;
        char *end = NULL;
        request->plane[request->plane_coordinates++] = strtoll(at, &end, 10);
        at = end;
        if (!*at)
            return true;
        if (*at != ',')
            break;
    }
    return cw_error_set(error, "--plane takes coordinates from 0, such as 1 or 1,0, not '%s'", text);
}

static bool read_range(cw_colour_options *colours, const char *text, cw_error *error)
{
    char *comma = NULL, *end = NULL;
    colours->low = strtod(text, &comma);
    if (comma != text && *comma == ',')
        colours->high = strtod(comma + 1, &end);
    if (!end || end == comma + 1 || *end || !isfinite(colours->low) || !isfinite(colours->high) ||
        colours->low >= colours->high)
        return cw_error_set(error, "--range takes a number and a greater one, such as 0,2.5, not '%s'", text);
    colours->has_range = true;
    return colours->kind != CW_SCALE_LOG || colours->low > 0 ||
           cw_error_set(error, "with --scale log, --range must start above 0");
}

static bool read_colours(cw_picture_options *request, const arguments *given, cw_error *error)
{
    int kind = CW_SCALE_AUTO;
    if (!option_choice(given, "scale",
                       CW_NAMES([CW_SCALE_AUTO] = "auto", [CW_SCALE_LINEAR] = "linear", [CW_SCALE_LOG] = "log"), &kind,
                       error))
        return false;
    request->colours.kind = (cw_scale_kind)kind;
    request->palette = option_text(given, "palette");
    const char *const *ramp_names =
        CW_NAMES([CW_RAMP_HEAT] = "heat", [CW_RAMP_WATER] = "water", [CW_RAMP_GREY] = "grey");
    for (size_t ramp = 0; request->palette && ramp_names[ramp]; ramp++) {
        if (!strcasecmp(request->palette, ramp_names[ramp])) {
            request->colours.ramp = (cw_ramp)ramp;
            request->colours.has_ramp = true;
            request->palette = NULL;
        }
    }
    const char *range = option_text(given, "range");
    if (request->palette && (range || kind != CW_SCALE_AUTO))
        return cw_error_set(error, "--range and --scale mean nothing with a .pal file, which has its own ranges");
    return !range || read_range(&request->colours, range, error);
}

static bool read_interval(cw_picture_options *request, const arguments *given, cw_error *error)
{
    if (request->frames || request->animation || request->page)
        return option_interval(given, "interval", &request->interval, error);
    return !option_text(given, "interval") || option_text(given, "series") || option_text(given, "netcdf") ||
           cw_error_set(error, "--interval means nothing without --series, --netcdf, --frames, --animation or --view%s",
                        option_text(given, "output") ? "; -o has --output-interval" : "");
}

static bool has_no_stray_option(const arguments *given, cw_error *error)
{
    for (const option *each = options; each->name; each++) {
        const bool is_shared =
            !strcmp(each->name, "interval") || (!strcmp(each->name, "space") && option_text(given, "netcdf"));
        if (!is_shared && option_text(given, each->name))
            return cw_error_set(error, "--%s means nothing without --picture, --frames, --animation or --view",
                                each->name);
    }
    return true;
}

bool picture_request_read(cw_picture_options *request, const arguments *given, cw_error *error)
{
    *request = (cw_picture_options){.picture = option_text(given, "picture"),
                                    .frames = option_text(given, "frames"),
                                    .animation = option_text(given, "animation"),
                                    .page = option_text(given, "view"),
                                    .port = option_text(given, "port"),
                                    .relief = option_text(given, "relief"),
                                    .on_warning = print_warning,
                                    .bare = option_text(given, "no-legend")};
    if (picture_request_is_empty(request))
        return read_interval(request, given, error) && has_no_stray_option(given, error);
    const char *plane = option_text(given, "plane");
    uint64_t side = 0, rate = 0;
    const bool ok = output_name_fits("picture", request->picture, &png_format, error) &&
                    output_name_fits("animation", request->animation, &png_format, error) &&
                    read_interval(request, given, error) && (!plane || read_plane(request, plane, error)) &&
                    read_colours(request, given, error) &&
                    option_integer(given, "picture-size", 1, CW_MAX_PICTURE_SIDE, &side, error) &&
                    option_integer(given, "frame-rate", 1, CW_MAX_FRAME_RATE, &rate, error);
    request->side = (uint32_t)side;
    request->frames_a_second = (uint32_t)rate;
    return ok;
}

/* Fails if a claimed file is the folder, or has the name of a frame in it. */
static bool frame_folder_is_free(const char *folder, const file_claims *claims, cw_error *error)
{
    char path[PATH_MAX];
    const char *claimed;
    for (size_t i = 0; (claimed = claimed_path(claims, i)); i++) {
        const char *dash = strrchr(claimed, '-');
        if (dash && !claims_leave_free(claims, "frames",
                                       cw_frame_path(folder, strtoul(dash + 1, NULL, 10), path, sizeof path), error))
            return false;
    }
    return claims_leave_free(claims, "frames", folder, error);
}

bool picture_request_claim(const cw_picture_options *request, file_claims *claims, cw_error *error)
{
    return claim_output(claims, "picture", request->picture, error) &&
           claim_output(claims, "animation", request->animation, error) &&
           claim_output(claims, "view", request->page, error) &&
           output_name_fits("view", request->page, &html_format, error) &&
           (!request->frames || frame_folder_is_free(request->frames, claims, error));
}

bool picture_request_is_empty(const cw_picture_options *request)
{
    return !request->picture && !request->frames && !request->animation && !request->page;
}
