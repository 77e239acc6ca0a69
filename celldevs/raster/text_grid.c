#include "celldevs/raster/text_grid.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "celldevs/format/text/line_reader.h"
#include "celldevs/format/text/scan.h"

static bool is_header(const char *text)
{
    return cw_lower(*text) >= 'a' && cw_lower(*text) <= 'z' && strncasecmp(text, "nan", 3) != 0;
}

static bool count_numbers(cw_line *line, int64_t *count, cw_error *error)
{
    /* GDAL reads decimal commas. */
    for (char *comma = strchr(line->text, ','); comma; comma = strchr(comma, ','))
        *comma = '.';
    for (const char *at = cw_skip_blanks(line->text); *at; ++*count) {
        double number;
        const char *end = strncasecmp(at, "nan", 3) == 0 ? at + 3 : cw_scan_number(at, &number);
        if (!end || (*end && !cw_is_blank(*end)))
            return cw_error_set(error,
                                "the raster %s has something other than a number at line %" PRIu64
                                ", column %td; put spaces between cells, and the NODATA_value where there is no data",
                                line->path, line->number, at - line->text + 1);
        at = cw_skip_blanks(end);
    }
    return true;
}

bool cw_text_grid_check(const char *path, int64_t cells, cw_error *error)
{
    cw_line_reader *lines = cw_lines_open(NULL, &(cw_file_name){.name = path}, error);
    if (!lines)
        return false;
    int64_t count = 0;
    bool ok = true;
    for (cw_line line; ok && cw_lines_next(lines, &line);)
        ok = (count == 0 && is_header(cw_skip_blanks(line.text))) || count_numbers(&line, &count, error);
    return cw_lines_close(lines, ok, error) &&
           (count == cells ||
            cw_error_set(error, "the raster %s holds %" PRId64 " numbers, but its header promises %" PRId64, path,
                         count, cells));
}

static bool has_byte_order_mark(const char *path)
{
    char start[3] = "";
    FILE *stream = fopen(path, "rb");
    const bool read = stream && fread(start, sizeof start, 1, stream) == 1;
    if (stream)
        fclose(stream);
    return read &&
           (!memcmp(start, "\xEF\xBB\xBF", 3) || !memcmp(start, "\xFF\xFE", 2) || !memcmp(start, "\xFE\xFF", 2));
}

bool cw_text_grid_decode(const char *path, cw_buffer *plain, cw_error *error)
{
    if (!has_byte_order_mark(path))
        return true;
    cw_line_reader *lines = cw_lines_open(NULL, &(cw_file_name){.name = path}, error);
    if (!lines)
        return false;
    bool ok = true;
    for (cw_line line; ok && cw_lines_next(lines, &line);)
        ok = (cw_buffer_append(plain, line.text, line.length) && cw_buffer_append(plain, "\n", 1)) ||
             cw_error_set(error, "out of memory");
    return cw_lines_close(lines, ok, error);
}
