#include "celldevs/format/model/looks.h"

#include <math.h>
#include <string.h>

#include "celldevs/format/ma/keys.h"
#include "celldevs/rules/syntax/names.h"

enum { MOST_CLASSES = 1024 };

/* Off-white, and then Okabe and Ito's colours, which stay apart for colour-blind readers. */
static const uint8_t default_colours[][3] = {{246, 244, 238}, {213, 94, 0},   {0, 114, 178},
                                             {0, 158, 115},   {230, 159, 0},  {204, 121, 167},
                                             {86, 180, 233},  {240, 228, 66}, {70, 70, 70}};

typedef struct {
    cw_loaded_space *space;
    cw_arena *arena;
    cw_port_look *looks; /* one for each port */
    cw_list classes[CW_MAX_PLANES];
    cw_list markers;
} reader;

/* The text from the cursor up to `end`, in the user's letter case. */
static const char *spelled(cw_arena *arena, const cw_cursor *cursor, const char *end, cw_error *error)
{
    char *copy = cw_arena_text(arena, cursor->text, (size_t)(end - cursor->text), error);
    const size_t size = (size_t)(end - cursor->text);
    for (size_t i = 0, at = 0; copy && i < cursor->word_count && at < size; i++) {
        const size_t length = strlen(cursor->words[i].text);
        memcpy(copy + at, cw_word_spelling(&cursor->words[i]), length < size - at ? length : size - at);
        at += length + 1;
    }
    for (size_t last = size; copy && last && copy[last - 1] == ' '; last--)
        copy[last - 1] = '\0';
    return copy ? copy + (cursor->at - cursor->text) : NULL;
}

static bool read_rest(reader *self, cw_cursor *cursor, const char *end, const char *what, const char **text,
                      cw_error *error)
{
    if (!cw_cursor_more(cursor) || cursor->at >= end)
        return cw_cursor_expected(cursor, what, error);
    *text = spelled(self->arena, cursor, end, error);
    cursor->at = end;
    return *text;
}

static bool read_port(const reader *self, cw_cursor *cursor, uint32_t *port, cw_error *error)
{
    const cw_space_type *type = &self->space->type;
    const cw_cursor start = *cursor;
    char name[CW_NAME_TEXT];
    *port = 0;
    if (!cw_cursor_take(cursor, '~'))
        return true;
    return cw_read_name(cursor, "", name, error) &&
           ((cw_find_plane(type, name, port) && *port <= cw_names_length(type->ports)) ||
            cw_cursor_refuse(&start, error, "the space has no port '%s'%s", name,
                             cw_did_you_mean(name, type->ports).text));
}

static bool read_values(cw_cursor *cursor, cw_value_class *class, cw_error *error)
{
    cw_cursor_more(cursor);
    const size_t length = cw_cursor_span(cursor, "");
    char word[CW_NAME_TEXT];
    snprintf(word, sizeof word, "%.*s", (int)length, cursor->at);
    char *dots = strstr(word, "..");
    if (dots)
        *dots = '\0';
    const char *low_end = cw_scan_number(word, &class->low);
    const char *high_end = cw_scan_number(dots ? dots + 2 : word, &class->high);
    if (!low_end || *low_end || !high_end || *high_end || (dots && class->low >= class->high))
        return cw_cursor_expected(cursor, "a value, or a rising range such as 0.5..2", error);
    cursor->at += length;
    if (!dots) { /* a rule's literal has single precision, and an initial value double */
        class->high = nextafter(fmax(class->low, cw_single(class->low)), INFINITY);
        class->low = fmin(class->low, cw_single(class->low));
    }
    return true;
}

static bool read_colour(cw_cursor *cursor, uint8_t rgb[3], cw_error *error)
{
    const cw_cursor start = *cursor;
    int64_t numbers[CW_MAX_DIMENSIONS];
    uint32_t count;
    bool ok = cw_read_coordinates(cursor, numbers, &count, error) && count == 3 && !cw_cursor_more(cursor);
    for (int i = 0; ok && i < 3; i++) {
        ok = numbers[i] >= 0 && numbers[i] <= UINT8_MAX;
        rgb[i] = (uint8_t)numbers[i];
    }
    return ok || cw_cursor_refuse(&start, error, "a colour comes last, as (red,green,blue), each from 0 to 255");
}

static bool read_class(reader *self, cw_cursor *cursor, cw_error *error)
{
    uint32_t port;
    cw_value_class class;
    if (!read_port(self, cursor, &port, error) || !read_values(cursor, &class, error))
        return false;
    cw_list *classes = &self->classes[port];
    if (classes->count == MOST_CLASSES)
        return cw_cursor_refuse(cursor, error, "a port may have at most %d named values", MOST_CLASSES);
    const size_t others = sizeof default_colours / sizeof *default_colours - 1;
    memcpy(class.rgb, default_colours[classes->count ? 1 + (classes->count - 1) % others : 0], sizeof class.rgb);
    const char *bracket = strrchr(cursor->at, '(');
    const bool has_colour = bracket && strchr(bracket, ',');
    if (!read_rest(self, cursor, has_colour ? bracket : strchr(cursor->at, '\0'), "a name for the value", &class.name,
                   error) ||
        (has_colour && !read_colour(cursor, class.rgb, error)) ||
        !cw_list_add(self->arena, classes, &class, sizeof class, error))
        return false;
    self->looks[port].classes = classes->items;
    return true;
}

static bool read_unit(reader *self, cw_cursor *cursor, cw_error *error)
{
    uint32_t port;
    if (!read_port(self, cursor, &port, error) ||
        !read_rest(self, cursor, strchr(cursor->at, '\0'), "a unit", &self->looks[port].unit, error))
        return false;
    self->looks[port].is_time = !strcmp(self->looks[port].unit, "s");
    return true;
}

static bool read_marker(reader *self, cw_cursor *cursor, cw_error *error)
{
    const cw_space_type *type = &self->space->type;
    const cw_cursor start = *cursor;
    int64_t position[CW_MAX_DIMENSIONS] = {0};
    if (!cw_read_position(cursor, 2, position, error))
        return false;
    if (type->dimensions < 2 || !cw_is_inside(type, position))
        return cw_cursor_refuse(&start, error, "this marker is outside the space; rows and columns count from 0");
    cw_marker marker = {.row = position[0], .column = position[1]};
    return read_rest(self, cursor, strchr(cursor->at, '\0'), "a name for the marker", &marker.name, error) &&
           cw_list_add(self->arena, &self->markers, &marker, sizeof marker, error);
}

static bool read_repeats(reader *self, const char *name, bool (*read)(reader *, cw_cursor *, cw_error *),
                         cw_error *error)
{
    cw_section *section = self->space->section;
    if (cw_names_spelling(section->asked.items, name)) /* the model in C has a key of that name */
        return true;
    cw_key *key = cw_ask(section, name);
    if (key)
        key->is_cosmetic = true;
    for (size_t i = 0; key && i < key->starts.count; i++) {
        const cw_words words = cw_key_repeat(key, i);
        cw_cursor cursor;
        if (words.count && !(cw_words_text(self->arena, words, &cursor, error) && read(self, &cursor, error)))
            return false;
    }
    return true;
}

/* A model in C reads cellSize itself, if it has a use for it. */
static bool read_cell_width(cw_loaded_space *space, cw_error *error)
{
    double metres = space->landscape ? cw_landscape_grid(space->landscape).cell_width : 0;
    if (!space->binding && cw_ask(space->section, "cellSize")) {
        if (!cw_parameter_number(space->section, "cellSize", true, &metres, error))
            return false;
        if (!(metres > 0 && isfinite(metres)))
            return cw_parameter_refuse(space->section, "cellSize", error, "cellSize is in metres, and above 0");
    }
    if (cw_space_appearance(space->space)->cell_width == 0)
        cw_space_set_cell_width(space->space, metres);
    return true;
}

bool cw_load_looks(cw_loaded_space *space, cw_error *error)
{
    const uint32_t ports = 1 + cw_names_length(space->type.ports);
    reader self = {.space = space, .arena = &space->project->sources.arena};
    self.looks = cw_arena_take(self.arena, (ports + 1) * sizeof *self.looks, error);
    if (!self.looks)
        return false;
    for (uint32_t port = 0; port < ports; port++)
        self.looks[port] = cw_space_look(space->space, port ? space->type.ports[port - 1] : "out");
    if (!read_repeats(&self, "valueName", read_class, error) || !read_repeats(&self, "valueUnit", read_unit, error) ||
        !read_repeats(&self, "marker", read_marker, error))
        return false;
    cw_space_set_looks(space->space, self.looks);
    if (self.markers.count)
        cw_space_set_markers(space->space, self.markers.items);
    return read_cell_width(space, error);
}
