/* The files that a project reads, and the warnings about them. The calls that read or find a file are collective. */
#ifndef CELLDEVS_FORMAT_SOURCES_H
#define CELLDEVS_FORMAT_SOURCES_H

#include <cellwarp/celldevs.h>

#include "celldevs/format/arena.h"
#include "celldevs/format/text/line_reader.h"
#include "devs/layer.h"

typedef struct {
    cw_world *world;
    cw_arena arena;
    cw_dialect dialect;
    bool legacy_rules;
    uint64_t seed;
    bool seed_was_used;
    cw_list paths;        /* the .ma first; others are sought beside it */
    cw_warnings warnings; /* passes each different warning on to `listener`, on rank 0 */
    cw_warnings listener;
    void (*on_note)(void *user, const char *text); /* NULL but on rank 0 */
    cw_list warned;
    cw_table warned_index;
    uint64_t lines_hash; /* of the files that models in C have read; 0 if there are none */
    bool failure_shared; /* every rank knows of the failure */
} cw_sources;

/* `sources` starts as zeros, and must stay where it is. */
void cw_sources_start(cw_sources *sources, cw_world *world, const cw_load_options *options);
void cw_sources_release(cw_sources *sources);
/* Brings a failure that is this rank's alone to all. Call it at the end, and before any other collective. */
bool cw_sources_agree(cw_sources *sources, bool ok, cw_error *error);

/* Returns the file's path, and counts it among the project's. `where` is NULL for a name from the command line. */
const char *cw_sources_find(cw_sources *sources, const char *name, const cw_location *where, cw_error *error);
/* The same for a file that has been found already. Not collective. */
const char *cw_sources_add(cw_sources *sources, const char *path, cw_error *error);

/* The files in the order found; NULL past the last. */
static inline const char *cw_sources_path(const cw_sources *sources, size_t index)
{
    return index < sources->paths.count ? ((const char **)sources->paths.items)[index] : NULL;
}

typedef bool cw_line_taker(void *user, const cw_line *line, cw_error *error);

bool cw_sources_stream(cw_sources *sources, const char *path, cw_line_taker *take, void *user, cw_error *error);
/* Fills a list of cw_line that stay valid. */
bool cw_sources_keep(cw_sources *sources, const char *path, cw_list *lines, cw_error *error);

#endif
