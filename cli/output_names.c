#include "cli/output_names.h"

#include <string.h>
#include <strings.h>

const output_format json_format = {.name = "JSON", .extensions = "json"},
                    html_format = {.name = "a web page", .extensions = "html htm"},
                    csv_format = {.name = "CSV", .extensions = "csv"},
                    xml_format = {.name = "XML", .extensions = "xml"};
const output_format png_format = {"PNG", "png apng", .only_those = true},
                    geotiff_format = {"a GeoTIFF", "tif tiff gtif gtiff geotiff", .only_those = true};
static const output_format state_format = {.name = "a .val file or CSV", .extensions = "val csv"},
                           report_format = {.name = "a web page or CSV", .extensions = "html htm csv"},
                           log_format = {"a log in CD++'s form", "log", .may_compress = true},
                           events_format = {"CD++'s events or CSV", "out csv ev", .may_compress = true},
                           trace_format = {"plain text", "txt", .may_compress = true},
                           text_format = {.name = "plain text", .extensions = "txt"};

static const char known_extensions[] =
    "csv tsv xls xlsx ods parquet feather json jsonl yaml yml xml html htm pdf svg png apng jpg jpeg gif bmp webp mp4 "
    "avi tif tiff asc grd vrt shp gpkg geojson kml kmz nc nc4 h5 hdf5 npy npz mat vtk sqlite ma map val pal ev zip tar "
    "tgz gz bz2 xz zst 7z";

typedef struct {
    const char *text;
    size_t length;
} extension;

/* The last one in the first `length` bytes of the path; empty if there is none. */
static extension extension_of(const char *path, size_t length)
{
    const char *dot = memrchr(path, '.', length);
    return dot && !strchr(dot, '/') ? (extension){dot + 1, (size_t)(path + length - dot - 1)} : (extension){"", 0};
}

static bool is_listed(extension wanted, const char *list)
{
    for (size_t length; *list; list += length + (list[length] == ' ')) {
        length = strcspn(list, " ");
        if (length == wanted.length && !strncasecmp(list, wanted.text, length))
            return true;
    }
    return false;
}

bool path_has_extension(const char *path, const char *wanted)
{
    return is_listed(extension_of(path, strlen(path)), wanted);
}

bool output_name_fits(const char *option_name, const char *path, const output_format *format, cw_error *error)
{
    if (!path)
        return true;
    const bool compressed = format->may_compress && path_has_extension(path, "gz");
    const extension last = extension_of(path, strlen(path) - (compressed ? strlen(".gz") : 0));
    return !last.length || is_listed(last, format->extensions) ||
           (!format->only_those && !is_listed(last, known_extensions)) ||
           cw_error_set(error, "--%s writes %s, so the name %s should end in .%.*s", option_name, format->name, path,
                        (int)strcspn(format->extensions, " "), format->extensions);
}

static bool fits(const arguments *given, const char *option_name, const output_format *format, cw_error *error)
{
    return output_name_fits(option_name, option_text(given, option_name), format, error);
}

bool run_output_names_fit(const arguments *given, cw_error *error)
{
    return fits(given, "log", &log_format, error) && fits(given, "output", &events_format, error) &&
           fits(given, "rule-trace", &trace_format, error) && fits(given, "token-trace", &text_format, error) &&
           fits(given, "placement", &text_format, error) && fits(given, "final", &state_format, error) &&
           fits(given, "stats", &json_format, error) && fits(given, "trace", &json_format, error) &&
           fits(given, "rollback-report", &report_format, error) && fits(given, "geotiff", &geotiff_format, error) &&
           fits(given, "first-change", &geotiff_format, error);
}
