#include "celldevs/format/sources.h"

#include <string.h>

enum { MOST_KEPT_BYTES = 128 << 20, MOST_KEPT_LINES = 4 << 20 };

typedef struct {
    const cw_sources *sources;
    const char *brief;
} warning_key;

static bool warning_matches(const void *key, uint32_t item)
{
    const warning_key *wanted = key;
    return !strcmp(((const char **)wanted->sources->warned.items)[item], wanted->brief);
}

/* Spaces may share rules and macros are used many times, so one trap can be met often. */
static void report_once(void *user, const char *brief, const char *full)
{
    cw_sources *sources = user;
    const size_t length = strlen(brief);
    const uint64_t hash = cw_hash_bytes(0, brief, length);
    if (cw_table_find(&sources->warned_index, hash, warning_matches, &(warning_key){sources, brief}) != CW_NONE)
        return;
    cw_error ignored;
    const char *kept = cw_arena_text(&sources->arena, brief, length, &ignored);
    if (kept && cw_list_add(&sources->arena, &sources->warned, &kept, sizeof kept, &ignored))
        cw_table_add(&sources->warned_index, hash, (uint32_t)sources->warned.count - 1);
    sources->listener.report(sources->listener.user, brief, full);
}

void cw_sources_start(cw_sources *sources, cw_world *world, const cw_load_options *options)
{
    sources->world = world;
    sources->dialect = options->dialect;
    sources->legacy_rules = options->legacy_rules;
    sources->seed = options->seed;
    sources->listener = (cw_warnings){options->user, options->on_warning};
    sources->on_note = cw_world_rank(world) == 0 ? options->on_note : NULL;
    if (options->on_warning && cw_world_rank(world) == 0)
        sources->warnings = (cw_warnings){sources, report_once};
}

void cw_sources_release(cw_sources *sources)
{
    cw_table_release(&sources->warned_index);
    cw_arena_release(&sources->arena);
}

bool cw_sources_agree(cw_sources *sources, bool ok, cw_error *error)
{
    sources->failure_shared = (!ok && sources->failure_shared) || !cw_world_agree(sources->world, ok, error);
    return !sources->failure_shared;
}

const char *cw_sources_find(cw_sources *sources, const char *name, const cw_location *where, cw_error *error)
{
    const char *const *known = sources->paths.items;
    char path[CW_PATH_TEXT];
    sources->failure_shared =
        !cw_file_find(sources->world, &(cw_file_name){name, known ? *known : NULL, where}, path, error);
    return sources->failure_shared ? NULL : cw_sources_add(sources, path, error);
}

const char *cw_sources_add(cw_sources *sources, const char *path, cw_error *error)
{
    for (const char *const *known = sources->paths.items; known && *known; known++)
        if (!strcmp(*known, path))
            return *known;
    const char *kept = cw_arena_text(&sources->arena, path, strlen(path), error);
    return kept && cw_list_add(&sources->arena, &sources->paths, &kept, sizeof kept, error) ? kept : NULL;
}

bool cw_sources_stream(cw_sources *sources, const char *path, cw_line_taker *take, void *user, cw_error *error)
{
    cw_line_reader *lines = cw_lines_open(sources->world, &(cw_file_name){.name = path}, error);
    bool ok = lines;
    for (cw_line line; ok && cw_lines_next(lines, &line);)
        ok = take(user, &line, error);
    sources->failure_shared = !lines || !cw_lines_close(lines, ok, error);
    return !sources->failure_shared;
}

typedef struct {
    cw_arena *arena;
    const char *path;
    cw_list *lines;
    size_t bytes;
} line_keeper;

static bool keep_line(void *user, const cw_line *line, cw_error *error)
{
    line_keeper *keeper = user;
    keeper->bytes += line->length;
    if (keeper->bytes > MOST_KEPT_BYTES || line->number > MOST_KEPT_LINES)
        return cw_error_at(error, &(cw_location){.file = line->path},
                           "a model or macro file may have at most %d MB and %d lines", MOST_KEPT_BYTES >> 20,
                           MOST_KEPT_LINES);
    cw_line kept = *line;
    kept.path = keeper->path;
    kept.text = cw_arena_text(keeper->arena, line->text, line->length, error);
    return kept.text && cw_list_add(keeper->arena, keeper->lines, &kept, sizeof kept, error);
}

bool cw_sources_keep(cw_sources *sources, const char *path, cw_list *lines, cw_error *error)
{
    return cw_sources_stream(sources, path, keep_line, &(line_keeper){&sources->arena, path, lines, 0}, error);
}
