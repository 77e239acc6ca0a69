/* `--final`: the last state of every cell, as .val files that load again exactly. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/log/number_text.h"
#include "celldevs/space/setup.h"
#include "cli/output_file.h"
#include "cli/run/recorder.h"

enum {
    WINDOW_NUMBERS = 1 << 18,
    TEXT_BLOCK = 1 << 18,
    LONGEST_LINE = 32 * (CW_MAX_DIMENSIONS + CW_MAX_TUPLE) + CW_NUMBER_TEXT
};

typedef struct {
    const char *path;
    double values[WINDOW_NUMBERS];
    char text[TEXT_BLOCK + LONGEST_LINE];
} final_state;

/* One port of one space, and its file. */
typedef struct {
    size_t index;    /* of the space */
    cw_space *space; /* NULL after the last sheet */
    uint32_t plane;
    char path[PATH_MAX];
} sheet;

const option_group final_state_options = {
    "Final state", (const option[]){{"final", 0, "FILE",
                                     "write the last state of every cell as a .val; further spaces and named ports go "
                                     "to files beside it"},
                                    {0}}};

static bool configure(const arguments *given, void **self, cw_error *error)
{
    const char *path = option_text(given, "final");
    if (!path)
        return true;
    final_state *state = *self = calloc(1, sizeof *state);
    if (!state)
        return cw_error_set(error, "out of memory");
    state->path = path;
    return true;
}

/* end.val becomes end.SPACE.val or end.SPACE.PORT.val. */
static void name_sheet(sheet *part, const char *path, const char *port)
{
    const char *slash = strrchr(path, '/'), *dot = strrchr(slash ? slash : path, '.');
    const int stem = (int)(dot ? (size_t)(dot - path) : strlen(path));
    char label[2 * CW_NAME_TEXT];
    snprintf(label, sizeof label, "%s%s%s", cw_space_name(part->space), port ? "." : "", port ? port : "");
    for (char *at = label; (at = strchr(at, '/'));)
        *at = '_';
    snprintf(part->path, sizeof part->path, "%.*s.%s%s", stem, path, label, path + stem);
}

static bool is_device(const char *path)
{
    return !strncmp(path, "/dev/", strlen("/dev/")) && strncmp(path, "/dev/shm/", strlen("/dev/shm/")) != 0;
}

static sheet first_sheet(const final_state *self, cw_project *project)
{
    sheet part = {.space = cw_project_space(project, 0)};
    snprintf(part.path, sizeof part.path, "%s", self->path);
    return part;
}

static void next_sheet(const final_state *self, cw_project *project, sheet *part)
{
    const char *const *ports = cw_space_type_of(part->space)->ports;
    const char *port = ports ? ports[part->plane] : NULL;
    part->plane = port ? part->plane + 1 : 0;
    part->index += !port;
    part->space = is_device(self->path) ? NULL : cw_project_space(project, part->index);
    if (part->space)
        name_sheet(part, self->path, port);
}

static bool claim(void *self, const recorded_run *run, file_claims *claims, cw_error *error)
{
    if (!cw_project_space(run->project, 0))
        return cw_error_set(error, "--final writes the state of cells, but %s has no cell space", run->model_path);
    for (sheet part = first_sheet(self, run->project); part.space; next_sheet(self, run->project, &part))
        if (!claim_output(claims, "final", part.path, error))
            return false;
    return true;
}

static char *put_line(char *at, const int64_t *position, uint32_t dimensions, cw_value value)
{
    for (uint32_t d = 0; d < dimensions; d++) {
        *at++ = d ? ',' : '(';
        at = cw_put_unsigned(at, (uint64_t)position[d]);
    }
    at = stpcpy(at, ") = ");
    at = value.kind == CW_TUPLE ? cw_put_tuple(at, value, cw_put_exact) : cw_put_exact(at, value.numbers[0]);
    return stpcpy(at, "\n");
}

/* Moves on row-major, by `stride` in each dimension. False after the last. */
static bool advance(int64_t *position, const int64_t *stride, const cw_space_type *type)
{
    for (uint32_t d = type->dimensions; d-- > 0;) {
        position[d] += stride[d];
        if (position[d] < type->size[d])
            return true;
        position[d] = 0;
    }
    return false;
}

static void write_window(final_state *self, const cw_space *space, const cw_window *window, FILE *out)
{
    const cw_space_type *type = cw_space_type_of(space);
    const uint32_t width = cw_space_width(space);
    int64_t position[CW_MAX_DIMENSIONS], cells = 1;
    memcpy(position, window->first, sizeof position);
    for (uint32_t d = 0; d < type->dimensions; d++)
        cells *= window->count[d];
    char *at = self->text;
    for (int64_t cell = 0; cell < cells; cell++) {
        at = put_line(at, position, type->dimensions, cw_value_of(self->values + cell * width, width));
        advance(position, window->step, type);
        if (at - self->text >= TEXT_BLOCK || cell == cells - 1) {
            fwrite(self->text, 1, (size_t)(at - self->text), out);
            at = self->text;
        }
    }
}

/* Collective; only rank 0 has a stream. Each window is a run of cells that follow one another row-major. */
static void write_cells(final_state *self, const sheet *part, FILE *out)
{
    const cw_space_type *type = cw_space_type_of(part->space);
    cw_window window = {0};
    int64_t shape[CW_MAX_DIMENSIONS], room = WINDOW_NUMBERS / cw_space_width(part->space);
    for (uint32_t d = type->dimensions; d-- > 0;) {
        window.step[d] = 1;
        shape[d] = type->size[d] < room ? type->size[d] : room;
        room /= shape[d];
    }
    do {
        for (uint32_t d = 0; d < type->dimensions; d++) {
            const int64_t left = type->size[d] - window.first[d];
            window.count[d] = left < shape[d] ? left : shape[d];
        }
        cw_space_read_values(part->space, part->plane, &window, self->values);
        if (out && !ferror(out))
            write_window(self, part->space, &window, out);
    } while (advance(window.first, shape, type));
}

static bool write_sheet(final_state *self, const recorded_run *run, const sheet *part, cw_error *error)
{
    const bool writes = cw_world_rank(run->world) == 0;
    output_file file = {0};
    if (!cw_world_agree(run->world, !writes || output_file_open(&file, part->path, error), error))
        return false;
    write_cells(self, part, file.stream);
    return cw_world_agree(run->world, !writes || output_file_close(&file, true, error), error);
}

static bool finish(void *self, const recorded_run *run, int64_t ns, cw_error *error)
{
    (void)ns;
    for (sheet part = first_sheet(self, run->project); part.space; next_sheet(self, run->project, &part))
        if (!write_sheet(self, run, &part, error))
            return false;
    return true;
}

const recorder final_state_recorder = {.configure = configure, .claim = claim, .finish = finish, .destroy = free};
