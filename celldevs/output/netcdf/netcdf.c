/* Samples the cells of a space as a run goes on, and writes them as NetCDF at the end. Such a file can neither be cut
 * back to a checkpoint nor be trusted after a crash, so until then the cells wait in a spool. */
#include <cellwarp/output.h>

#include <stdlib.h>
#include <sys/param.h>

#include "celldevs/output/gather.h"
#include "celldevs/output/netcdf/cell_spool.h"
#include "celldevs/output/netcdf/netcdf_file.h"
#include "celldevs/output/paths.h"
#include "celldevs/output/series/timeline.h"
#include "statesave/layer.h"

enum { FORMAT = 1, PIECE_CELLS = 1 << 18 };

typedef struct {
    int64_t ns;
    uint64_t offset; /* in the spool, of the pieces of each port in turn */
} frame;

struct cw_netcdf {
    cw_world *world;
    cw_netcdf_options options;
    cw_cell_grid grid;
    cw_netcdf_layout layout;
    cw_timeline timeline;
    /* The rest is on rank 0. */
    double *values;
    cw_cell_spool spool;
    cw_buffer frames;
};

/* The frames follow. */
typedef struct {
    uint64_t format, space;
    cw_timeline timeline;
    cw_spool_mark spool;
} stored_head;

static bool leads(const cw_netcdf *self)
{
    return cw_world_rank(self->world) == 0;
}

static bool prepare_to_write(cw_netcdf *self, cw_error *error)
{
    if (cw_path_is_stream(self->options.path))
        return cw_error_set(error, "cannot write %s: NetCDF needs a plain file", self->options.path);
    self->values = malloc(PIECE_CELLS * sizeof *self->values);
    return (self->values || cw_error_set(error, "out of memory")) && cw_netcdf_available(error) &&
           cw_cell_spool_open(&self->spool, error);
}

cw_netcdf *cw_netcdf_create(cw_world *world, cw_space *space, const cw_netcdf_options *options, cw_error *error)
{
    cw_netcdf *self = calloc(1, sizeof *self);
    if (self) {
        *self = (cw_netcdf){world, *options, .timeline = cw_timeline_begin(options->interval, options->stop_ns)};
        cw_cell_grid_of_space(&self->grid, space);
        const int64_t columns = self->grid.dimensions > 1 ? MIN(self->grid.size[1], PIECE_CELLS) : 1;
        self->layout = (cw_netcdf_layout){&self->grid, options->landscape,
                                          .piece = {MIN(self->grid.size[0], PIECE_CELLS / columns), columns},
                                          .name = options->path};
    }
    const bool ok = (options->interval >= 0 || cw_error_set(error, "the interval of a NetCDF file is negative")) &&
                    (self ? !leads(self) || prepare_to_write(self, error) : cw_error_set(error, "out of memory"));
    if (cw_world_agree(world, ok, error))
        return self;
    cw_netcdf_destroy(self);
    return NULL;
}

void cw_netcdf_destroy(cw_netcdf *self)
{
    if (!self)
        return;
    free(self->values);
    cw_cell_spool_release(&self->spool);
    cw_buffer_release(&self->frames);
    free(self);
}

/* Moves on a window that starts as zeros. False after the last piece. */
static bool next_piece(const cw_netcdf *self, cw_window *window)
{
    const cw_cell_grid *grid = &self->grid;
    bool carries = window->count[0];
    for (uint32_t d = grid->dimensions; d-- > 0;) {
        const int64_t side = d < 2 ? self->layout.piece[d] : 1;
        window->first[d] += carries ? side : 0;
        carries = window->first[d] >= grid->size[d];
        window->first[d] = carries ? 0 : window->first[d];
        window->count[d] = MIN(side, grid->size[d] - window->first[d]);
    }
    return !carries;
}

int64_t cw_netcdf_next_sample(const cw_netcdf *self)
{
    return self->timeline.next_sample;
}

bool cw_netcdf_sample(cw_netcdf *self, int64_t ns, int64_t next_event_ns, cw_error *error)
{
    cw_timeline_advance(&self->timeline, ns, next_event_ns);
    const frame taken = {ns, self->spool.mark.size};
    bool ok =
        !leads(self) || cw_buffer_append(&self->frames, &taken, sizeof taken) || cw_error_set(error, "out of memory");
    for (uint32_t port = 0; port < self->grid.port_count; port++) {
        for (cw_window piece = {0}; next_piece(self, &piece);) {
            if (!cw_world_agree(self->world, ok, error) ||
                !cw_cell_grid_read(&self->grid, port, &piece, self->values, error))
                return false;
            ok = !leads(self) || cw_cell_spool_append(&self->spool, self->values,
                                                      cw_window_cells(&piece, self->grid.dimensions), error);
        }
    }
    return cw_world_agree(self->world, ok, error);
}

static bool copy_frame(cw_netcdf *self, cw_netcdf_file *file, size_t time, uint64_t offset, cw_error *error)
{
    for (uint32_t port = 0; port < self->grid.port_count; port++)
        for (cw_window piece = {0}; next_piece(self, &piece);)
            if (!cw_cell_spool_read(&self->spool, &offset, self->values, cw_window_cells(&piece, self->grid.dimensions),
                                    error) ||
                !cw_netcdf_file_put_cells(file, time, port, &piece, self->values, error))
                return false;
    return true;
}

static bool write_file(cw_netcdf *self, int64_t end_ns, cw_error *error)
{
    const int64_t interval = cw_timeline_interval(&self->timeline, end_ns);
    const frame *latest = self->frames.data, *const end = latest + CW_COUNT(self->frames, frame);
    const int64_t first_ns = latest->ns;
    cw_timeline_check(&self->timeline, end_ns, self->options.on_warning, self->options.user);
    for (int64_t ns = first_ns; ns != CW_NEVER; ns = cw_series_time_after(ns, interval, end_ns))
        self->layout.times++;
    cw_output_file output;
    if (!cw_output_file_open(&output, self->options.path, error))
        return false;
    cw_netcdf_file *file = cw_netcdf_file_create(output.draft, &self->layout, error);
    bool ok = file;
    size_t time = 0;
    for (int64_t ns = first_ns; ok && ns != CW_NEVER; ns = cw_series_time_after(ns, interval, end_ns), time++) {
        while (latest + 1 < end && latest[1].ns <= ns)
            latest++;
        ok = cw_netcdf_file_put_time(file, time, ns, error) && copy_frame(self, file, time, latest->offset, error);
    }
    ok = cw_netcdf_file_close(file, error) && ok;
    return cw_output_file_close(&output, ok, error);
}

bool cw_netcdf_finish(cw_netcdf *self, int64_t ns, cw_error *error)
{
    while (self->frames.size && ((const frame *)self->frames.data)[CW_COUNT(self->frames, frame) - 1].ns >= ns)
        self->frames.size -= sizeof(frame);
    /* A run that is over early keeps its last state until `ns`. */
    const int64_t due = self->timeline.next_sample;
    return cw_netcdf_sample(self, MIN(due, ns), CW_NEVER, error) &&
           cw_world_agree(self->world, !leads(self) || write_file(self, ns, error), error);
}

static uint64_t space_hash(const cw_netcdf *self)
{
    return cw_hash_bytes(0, self->grid.name, strlen(self->grid.name));
}

bool cw_netcdf_save(cw_netcdf *self, const char *folder, cw_buffer *note, cw_error *error)
{
    const stored_head head = {FORMAT, space_hash(self), self->timeline, self->spool.mark};
    const bool ok =
        (!leads(self) || cw_cell_spool_save(&self->spool, folder, error)) &&
        ((cw_buffer_append(note, &head, sizeof head) && cw_buffer_append(note, self->frames.data, self->frames.size)) ||
         cw_error_set(error, "out of memory"));
    return cw_world_agree(self->world, ok, error);
}

static bool take_over(cw_netcdf *self, const char *folder, const cw_buffer *note, cw_error *why)
{
    stored_head head;
    if (note->size < sizeof head)
        return cw_error_set(why, "the checkpointed run kept no cells for --netcdf");
    memcpy(&head, note->data, sizeof head);
    if (head.format != FORMAT)
        return cw_error_set(why, "a later release wrote the checkpoint");
    if (head.space != space_hash(self) || head.timeline.asked_interval != self->options.interval)
        return cw_error_set(why, "the checkpointed run had another --interval or --space");
    if (!cw_cell_spool_restore(&self->spool, folder, head.spool, why))
        return false;
    cw_timeline_take_over(&self->timeline, &head.timeline);
    return cw_buffer_append(&self->frames, (const char *)note->data + sizeof head, note->size - sizeof head) ||
           cw_error_set(why, "memory is short");
}

bool cw_netcdf_resume(cw_netcdf *self, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error)
{
    const cw_netcdf_options *options = &self->options;
    cw_error why;
    const bool ok =
        !leads(self) || take_over(self, folder, note, &why) ||
        cw_timeline_restart(&self->timeline, ns, options->path, why.message, options->on_warning, options->user, error);
    cw_world_broadcast(self->world, &self->timeline, sizeof self->timeline);
    return cw_world_agree(self->world, ok, error);
}
