/* Takes the summaries of a series, stores them, and finds that of a time. */
#include <cellwarp/output.h>

#include <stdlib.h>

#include "celldevs/format/name_list.h"
#include "celldevs/output/series/samples.h"
#include "celldevs/output/series/series_table.h"
#include "celldevs/output/series/timeline.h"

enum { FORMAT = 1, FEWEST_TO_THIN = 512 };

typedef struct {
    cw_space *space; /* NULL in a series that was loaded */
    uint32_t plane;
    cw_series_track names;
} track;

struct cw_series {
    cw_world *world;
    cw_series_options options;
    cw_timeline timeline;
    cw_buffer names; /* of each track's space and port, each ended by a NUL */
    track *tracks;
    cw_samples samples; /* on rank 0 */
    size_t thinned_count;
    cw_plane_summary *current; /* one for each track */
    int64_t current_ns;
    size_t next_offset;
};

/* The names follow, and then the samples. */
typedef struct {
    uint64_t format, names_size;
    cw_timeline timeline;
} stored_head;

/* Given the names. */
static bool make_tracks(cw_series *self)
{
    const char *name = self->names.data;
    size_t ends = 0;
    for (size_t i = 0; i < self->names.size; i++)
        ends += !name[i];
    self->samples.tracks = ends / 2;
    self->tracks = calloc(self->samples.tracks + 1, sizeof *self->tracks);
    self->current = calloc(self->samples.tracks + 1, sizeof *self->current);
    for (size_t i = 0; self->tracks && i < self->samples.tracks; i++) {
        self->tracks[i].names = (cw_series_track){name, strchr(name, '\0') + 1};
        name = strchr(self->tracks[i].names.port, '\0') + 1;
    }
    return self->tracks && self->current;
}

static bool add_name(cw_series *self, const char *name)
{
    return cw_buffer_append(&self->names, name, strlen(name) + 1);
}

static bool follow_spaces(cw_series *self, cw_space *const *spaces)
{
    for (cw_space *const *space = spaces; *space; space++) {
        const char *const *ports = cw_space_type_of(*space)->ports;
        for (uint32_t plane = 0; plane <= cw_names_length(ports); plane++)
            if (!add_name(self, cw_space_name(*space)) || !add_name(self, plane ? ports[plane - 1] : "out"))
                return false;
    }
    if (!make_tracks(self))
        return false;
    for (track *each = self->tracks; *spaces; spaces++) {
        for (uint32_t plane = 0; plane <= cw_names_length(cw_space_type_of(*spaces)->ports); plane++, each++) {
            each->space = *spaces;
            each->plane = plane;
        }
    }
    return true;
}

cw_series *cw_series_create(cw_world *world, cw_space *const *spaces, const cw_series_options *options, cw_error *error)
{
    cw_series *self = calloc(1, sizeof *self);
    if (self)
        *self = (cw_series){world, *options, .timeline = cw_timeline_begin(options->interval, options->stop_ns)};
    const bool ok = (options->interval >= 0 || cw_error_set(error, "the interval of a series is negative")) &&
                    ((self && follow_spaces(self, spaces)) || cw_error_set(error, "out of memory"));
    if (cw_world_agree(world, ok, error))
        return self;
    cw_series_destroy(self);
    return NULL;
}

void cw_series_destroy(cw_series *self)
{
    if (!self)
        return;
    cw_buffer_release(&self->names);
    cw_buffer_release(&self->samples.bytes);
    free(self->tracks);
    free(self->current);
    free(self);
}

int64_t cw_series_next_sample(const cw_series *self)
{
    return self->timeline.next_sample;
}

static bool keep_sample(cw_series *self, int64_t ns, cw_error *error)
{
    if (self->samples.count >= FEWEST_TO_THIN + 2 * self->thinned_count) {
        /* The new sample may lie past the end of the run, but the one before cannot. */
        cw_samples_thin(&self->samples, cw_timeline_interval(&self->timeline, self->current_ns));
        self->thinned_count = self->samples.count;
    }
    return cw_samples_add(&self->samples, ns, self->current, error);
}

bool cw_series_sample(cw_series *self, int64_t ns, int64_t next_event_ns, cw_error *error)
{
    cw_timeline_advance(&self->timeline, ns, next_event_ns);
    for (size_t i = 0; i < self->samples.tracks; i++)
        self->current[i] = cw_space_summarise(self->tracks[i].space, self->tracks[i].plane);
    const bool ok = cw_world_rank(self->world) > 0 || keep_sample(self, ns, error);
    self->current_ns = ns;
    self->next_offset = 0;
    return cw_world_agree(self->world, ok, error);
}

bool cw_series_finish(cw_series *self, int64_t ns, cw_error *error)
{
    cw_samples_cut(&self->samples, ns);
    self->thinned_count = self->samples.count;
    /* A run that is over early keeps its last state until `ns`. */
    if ((self->timeline.next_sample < ns && !cw_series_sample(self, self->timeline.next_sample, CW_NEVER, error)) ||
        !cw_series_sample(self, ns, CW_NEVER, error))
        return false;
    const cw_series_options *options = &self->options;
    const bool writes = options->path && cw_world_rank(self->world) == 0;
    if (writes)
        cw_timeline_check(&self->timeline, ns, options->on_warning, options->user);
    const int64_t first_ns = options->interval == CW_NEVER ? ns : cw_samples_time(&self->samples, 0);
    return cw_world_agree(self->world,
                          !writes || cw_write_series_table(self, first_ns, cw_timeline_interval(&self->timeline, ns),
                                                           ns, options->path, error),
                          error);
}

bool cw_series_run(cw_series *self, cw_simulation *simulation, int64_t stop_ns, cw_outcome *outcome, cw_error *error)
{
    for (;;) {
        const int64_t due = self->timeline.next_sample, ns = due < stop_ns ? due : stop_ns;
        if (!cw_simulation_run(simulation, ns, outcome, error))
            return false;
        if (outcome->ending == CW_PAUSED)
            return true;
        if (ns == stop_ns || outcome->ending == CW_EXHAUSTED)
            break;
        if (!cw_series_sample(self, ns, outcome->next.ns, error))
            return false;
    }
    return cw_series_finish(self, stop_ns == CW_NEVER ? cw_simulation_results(simulation).last_ns : stop_ns, error);
}

bool cw_series_save(cw_series *self, cw_buffer *note, cw_error *error)
{
    const stored_head head = {FORMAT, self->names.size, self->timeline};
    const bool ok = cw_buffer_append(note, &head, sizeof head) &&
                    cw_buffer_append(note, self->names.data, self->names.size) &&
                    cw_buffer_append(note, self->samples.bytes.data, self->samples.bytes.size);
    return cw_world_agree(self->world, ok || cw_error_set(error, "out of memory"), error);
}

cw_series *cw_series_load(const cw_buffer *note, cw_error *error)
{
    stored_head head = {0};
    if (note->size >= sizeof head)
        memcpy(&head, note->data, sizeof head);
    cw_series *self =
        head.format == FORMAT && head.names_size <= note->size - sizeof head ? calloc(1, sizeof *self) : NULL;
    if (self) {
        const char *names = (const char *)note->data + sizeof head;
        self->timeline = head.timeline;
        if (cw_buffer_append(&self->names, names, head.names_size) && make_tracks(self) &&
            cw_buffer_append(&self->samples.bytes, names + head.names_size,
                             note->size - sizeof head - head.names_size) &&
            cw_samples_recount(&self->samples))
            return self;
    }
    cw_series_destroy(self);
    cw_error_set(error, "the stored series is damaged or from a later release, or memory is short");
    return NULL;
}

static bool take_over(cw_series *self, cw_series *stored, cw_error *why)
{
    if (stored->timeline.asked_interval != self->options.interval || stored->names.size != self->names.size ||
        (self->names.size && memcmp(stored->names.data, self->names.data, self->names.size) != 0))
        return cw_error_set(why, "the checkpointed run had another --interval");
    const cw_samples empty = self->samples;
    cw_timeline_take_over(&self->timeline, &stored->timeline);
    self->samples = stored->samples;
    stored->samples = empty;
    return true;
}

bool cw_series_resume(cw_series *self, const cw_buffer *note, int64_t ns, cw_error *error)
{
    const cw_series_options *options = &self->options;
    bool ok = true;
    if (cw_world_rank(self->world) == 0) {
        cw_error why = {"the checkpointed run kept no series"};
        cw_series *stored = note->size ? cw_series_load(note, &why) : NULL;
        ok = (stored && take_over(self, stored, &why)) ||
             cw_timeline_restart(&self->timeline, ns, options->path, why.message, options->on_warning, options->user,
                                 error);
        cw_series_destroy(stored);
    }
    cw_world_broadcast(self->world, &self->timeline, sizeof self->timeline);
    return cw_world_agree(self->world, ok, error);
}

cw_series_track cw_series_track_at(const cw_series *self, size_t index)
{
    return index < self->samples.tracks ? self->tracks[index].names : (cw_series_track){0};
}

const cw_plane_summary *cw_series_at(cw_series *self, int64_t ns)
{
    if (ns < self->current_ns)
        self->next_offset = 0;
    while (self->next_offset < self->samples.bytes.size && cw_samples_time(&self->samples, self->next_offset) <= ns) {
        self->current_ns = cw_samples_time(&self->samples, self->next_offset);
        self->next_offset = cw_samples_read(&self->samples, self->next_offset, self->current);
    }
    return self->next_offset ? self->current : NULL;
}
