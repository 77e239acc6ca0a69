#include "celldevs/output/picture/renderer.h"

#include <stdlib.h>
#include <string.h>

#include "celldevs/output/paths.h"
#include "celldevs/output/picture/fine_film.h"
#include "celldevs/output/picture/frame_folder.h"
#include "celldevs/output/picture/page/page.h"
#include "celldevs/output/picture/png_output.h"
#include "celldevs/output/picture/port_choice.h"
#include "celldevs/output/schedule.h"
#include "celldevs/output/warning.h"

/* The most rows or columns to sample, unless the options say. */
enum { STILL_SIDE = 1600, MOVIE_SIDE = 800, PAGE_SIDE = 512, DETAIL_SIDE = 2048 };

enum { STORES = 2 };

/* A sampler that is not needed has no selection. */
struct cw_renderer {
    cw_selection selection;
    cw_world *world;
    cw_schedule schedule;
    int64_t next_sample;
    size_t first_number; /* in the folder of frames */
    cw_sampler still, movie, page;
    cw_sampler detail; /* the page's last frame, where its others leave cells out */
    cw_fine_film fine;
    cw_port_choice choice; /* while it is open, the movie has every port */
    cw_frame_copy copies[STORES];
};

/* In the note of a checkpoint. */
typedef struct {
    cw_schedule schedule;
    int64_t next_sample;
    uint64_t first_number;
    uint64_t slots; /* with IN_SEGMENTS a bit for each store, and else one for both */
    struct {
        uint64_t signature; /* 0 if there was no such sampler */
        cw_frame_copy_mark copy;
    } stores[STORES];
} renderer_mark;

/* Follows it, except in a checkpoint of release 0.1. */
typedef struct {
    uint64_t format, choice_is_open;
    cw_port_history history;
    cw_fine_film_mark fine;
} mark_sequel;

enum { IN_SEGMENTS = 1 << STORES, SEQUEL_FORMAT = 1 };

static bool writes_files(const cw_renderer *self)
{
    return self->selection.draws;
}

static int64_t side_or(const cw_renderer *self, int64_t fallback)
{
    return self->selection.options.side ? (int64_t)self->selection.options.side : fallback;
}

static bool open_store(const cw_renderer *self, cw_sampler *sampler, cw_error *error)
{
    return !writes_files(self) ||
           cw_frame_store_open(&sampler->store, cw_sampler_cells(sampler) * sampler->channel_count,
                               self->schedule.asked_interval, error);
}

static bool set_up_samplers(cw_renderer *self, cw_error *error)
{
    const cw_selection *selection = &self->selection;
    const cw_picture_options *options = &selection->options;
    if (!cw_port_choice_start(&self->choice, selection, side_or(self, MOVIE_SIDE), error))
        return false;
    if (options->picture && !cw_sampler_init_chosen(&self->still, selection, side_or(self, STILL_SIDE), error))
        return false;
    if ((options->frames || options->animation) &&
        !((self->choice.is_open ? cw_sampler_init_ports : cw_sampler_init_chosen)(&self->movie, selection,
                                                                                  side_or(self, MOVIE_SIDE), error) &&
          open_store(self, &self->movie, error)))
        return false;
    if (options->page && !(cw_sampler_init_all(&self->page, selection, side_or(self, PAGE_SIDE), error) &&
                           open_store(self, &self->page, error)))
        return false;
    if (options->page && !options->side &&
        !(cw_fine_film_start(&self->fine, &self->page, error) &&
          (!self->fine.sampler.selection || open_store(self, &self->fine.sampler, error))))
        return false;
    return !options->frames || !writes_files(self) || cw_frame_folder_prepare(options->frames, error);
}

static bool keeps_frames(const cw_renderer *self)
{
    return self->movie.selection || self->page.selection;
}

static bool prepare(cw_renderer *self, cw_error *error)
{
    cw_world *world = self->world;
    self->copies[0].stem = "film";
    self->copies[1].stem = "page-film";
    self->schedule = (cw_schedule){.asked_interval = self->selection.options.interval};
    if (!cw_selection_resolve(&self->selection, world, error) ||
        !cw_world_agree(world, set_up_samplers(self, error), error))
        return false;
    self->next_sample = keeps_frames(self) || self->choice.is_open ? 0 : CW_NEVER;
    return true;
}

cw_renderer *cw_renderer_of_grid(cw_world *world, const cw_cell_grid *grid, const cw_picture_options *options,
                                 cw_error *error)
{
    cw_renderer *self = calloc(1, sizeof *self);
    if (self) {
        self->world = world;
        self->selection.grid = *grid;
        self->selection.options = *options;
    }
    if (cw_world_agree(world, self || cw_error_set(error, "out of memory"), error) && self && prepare(self, error))
        return self;
    cw_renderer_destroy(self);
    return NULL;
}

cw_renderer *cw_renderer_create(cw_world *world, cw_space *space, const cw_picture_options *options, cw_error *error)
{
    cw_cell_grid grid;
    cw_cell_grid_of_space(&grid, space);
    return cw_renderer_of_grid(world, &grid, options, error);
}

/* NULL if it is not needed. */
static cw_sampler *frame_sampler(cw_renderer *self, int index)
{
    cw_sampler *sampler = index ? &self->page : &self->movie;
    return sampler->selection ? sampler : NULL;
}

bool cw_renderer_save(cw_renderer *self, const char *folder, cw_buffer *note, cw_error *error)
{
    if (!keeps_frames(self) && !self->choice.is_open)
        return true;
    renderer_mark mark = {self->schedule, self->next_sample, self->first_number, .slots = IN_SEGMENTS};
    bool ok = true;
    for (int i = 0; ok && writes_files(self) && i < STORES; i++) {
        const cw_sampler *sampler = frame_sampler(self, i);
        mark.stores[i].signature = sampler ? cw_sampler_signature(sampler) : 0;
        ok = !sampler || cw_frame_copy_update(&self->copies[i], &sampler->store, folder, error);
        mark.stores[i].copy = self->copies[i].mark;
        mark.slots |= (uint64_t)self->copies[i].slot << i;
    }
    mark_sequel sequel = {SEQUEL_FORMAT, self->choice.is_open, .history = self->choice.history};
    ok = ok && (!writes_files(self) || cw_fine_film_save(&self->fine, folder, &sequel.fine, error)) &&
         ((cw_buffer_append(note, &mark, sizeof mark) && cw_buffer_append(note, &sequel, sizeof sequel)) ||
          cw_error_set(error, "out of memory"));
    return cw_world_agree(self->world, ok, error);
}

static bool can_continue(cw_renderer *self, const char *folder, const renderer_mark *mark, cw_error *why)
{
    for (int i = 0; i < STORES; i++) {
        const cw_sampler *sampler = frame_sampler(self, i);
        if (!sampler)
            continue;
        if (!mark->stores[i].signature)
            return cw_error_set(why, "the checkpointed run kept no frames for %s",
                                i ? "--view" : "--frames or --animation");
        if (mark->stores[i].signature != cw_sampler_signature(sampler) ||
            mark->schedule.asked_interval != self->schedule.asked_interval)
            return cw_error_set(
                why, "the checkpointed run had another --interval, --space, --port, --plane or --picture-size");
        if (!cw_frame_copy_check(&self->copies[i], folder, why))
            return false;
    }
    return true;
}

static bool continue_frames(cw_renderer *self, const char *folder, const renderer_mark *mark, cw_error *error)
{
    self->schedule = mark->schedule;
    self->next_sample = mark->next_sample;
    self->first_number = mark->first_number;
    bool ok = true;
    for (int i = 0; ok && writes_files(self) && i < STORES; i++) {
        cw_sampler *sampler = frame_sampler(self, i);
        ok = !sampler || cw_frame_copy_read(&self->copies[i], folder, &sampler->store, error);
    }
    return ok;
}

/* The pictures will lack the earlier part of the run, so they must not replace any that may show it. */
static bool begin_frames_at(cw_renderer *self, int64_t ns, const cw_error *why, cw_error *error)
{
    const cw_picture_options *options = &self->selection.options;
    self->schedule.start_ns = self->next_sample = ns;
    if (!writes_files(self))
        return true;
    const char *path = cw_path_has_content(options->animation) ? options->animation : options->page;
    if (cw_path_has_content(path))
        return cw_error_set(error, "cannot continue %s: %s; choose a new name to draw only the rest of the run", path,
                            why->message);
    self->first_number = options->frames ? cw_frame_first_free(options->frames, 0) : 0;
    char time[CW_TIME_TEXT];
    cw_output_warn(options->on_warning, options->user, "the frames start at %s, since %s", cw_time_format(ns, time),
                   why->message);
    return true;
}

/* Collective. */
static bool settle_on_port(cw_renderer *self, uint32_t port, cw_error *error)
{
    self->choice.is_open = false;
    self->still.channels[0].field = port;
    cw_selection_choose_field(&self->selection, port);
    return cw_world_agree(self->world, !self->movie.selection || cw_sampler_narrow(&self->movie, port, error), error);
}

/* Leaves zeros for what the note lacks, or has in another format. */
static void read_note(const cw_buffer *note, renderer_mark *mark, mark_sequel *sequel)
{
    if (note->size == sizeof *mark + sizeof *sequel)
        memcpy(sequel, (const char *)note->data + sizeof *mark, sizeof *sequel);
    if (sequel->format != SEQUEL_FORMAT)
        *sequel = (mark_sequel){0};
    if (note->size == sizeof *mark || sequel->format)
        memcpy(mark, note->data, sizeof *mark);
}

bool cw_renderer_resume(cw_renderer *self, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error)
{
    renderer_mark mark = {0};
    mark_sequel sequel = {0};
    read_note(note, &mark, &sequel);
    if (sequel.choice_is_open)
        self->choice.history = sequel.history;
    else if (self->choice.is_open && !settle_on_port(self, 0, error))
        return false;
    if (!keeps_frames(self)) {
        self->next_sample = CW_NEVER;
        return true;
    }
    for (int i = 0; i < STORES; i++) {
        cw_frame_copy *copy = &self->copies[i];
        copy->in_segments = mark.slots & IN_SEGMENTS;
        copy->slot = mark.slots >> (copy->in_segments ? i : 0) & 1;
        copy->mark = mark.stores[i].copy;
    }
    cw_error why = {""};
    const bool continues =
        cw_world_agree(self->world, !writes_files(self) || can_continue(self, folder, &mark, &why), &why);
    if (continues)
        cw_fine_film_resume(&self->fine, self->world, folder, &sequel.fine);
    const bool ok = continues ? continue_frames(self, folder, &mark, error) : begin_frames_at(self, ns, &why, error);
    return cw_world_agree(self->world, ok, error);
}

int64_t cw_renderer_next_sample(const cw_renderer *self)
{
    return self->next_sample;
}

static bool keep_frame(const cw_renderer *self, cw_sampler *sampler, int64_t ns, cw_error *error)
{
    cw_frame_store *frames = &sampler->store;
    return cw_frame_store_add(frames, ns, sampler->values, error) &&
           ((int64_t)frames->count <= 2 * cw_schedule_limit(&self->schedule) ||
            cw_frame_store_thin(frames, cw_schedule_interval(&self->schedule, ns), ns, error));
}

static bool take_frame(const cw_renderer *self, cw_sampler *sampler, int64_t ns, cw_error *error)
{
    if (!sampler->selection)
        return true;
    return cw_sampler_read(sampler, error) &&
           cw_world_agree(self->world, !writes_files(self) || keep_frame(self, sampler, ns, error), error);
}

static bool take_fine_frame(cw_renderer *self, int64_t ns, cw_error *error)
{
    if (!take_frame(self, &self->fine.sampler, ns, error))
        return false;
    cw_fine_film_review(&self->fine, self->world);
    return true;
}

bool cw_renderer_sample(cw_renderer *self, int64_t ns, int64_t next_event_ns, cw_error *error)
{
    self->next_sample = keeps_frames(self) ? cw_schedule_next(&self->schedule, ns, next_event_ns) : CW_NEVER;
    const bool was_open = self->choice.is_open;
    return (!was_open || (cw_port_choice_sample(&self->choice, self->world, error) &&
                          (self->choice.is_open || settle_on_port(self, 0, error)))) &&
           take_frame(self, &self->movie, ns, error) && take_frame(self, &self->page, ns, error) &&
           take_fine_frame(self, ns, error);
}

static bool write_page(cw_renderer *self, int64_t interval, int64_t end_ns, cw_error *error)
{
    cw_sampler *fine = self->fine.sampler.selection ? &self->fine.sampler : NULL;
    return cw_frame_store_thin(&self->page.store, interval, end_ns, error) &&
           (!fine || cw_frame_store_thin(&fine->store, interval, end_ns, error)) &&
           cw_page_write(&self->page, self->detail.selection ? &self->detail : NULL, fine, error);
}

static bool write_files(cw_renderer *self, int64_t end_ns, cw_error *error)
{
    const int64_t interval = cw_schedule_interval(&self->schedule, end_ns);
    char text[CW_TIME_TEXT];
    if (self->schedule.asked_interval && interval != self->schedule.asked_interval)
        cw_output_warn(self->selection.options.on_warning, self->selection.options.user,
                       "--interval gave too many frames, and was widened to %s", cw_time_format(interval, text));
    return (!self->still.selection || cw_write_still(&self->still, end_ns, error)) &&
           (!self->movie.selection || (cw_frame_store_thin(&self->movie.store, interval, end_ns, error) &&
                                       cw_write_frames(&self->movie, self->first_number, error))) &&
           (!self->page.selection || write_page(self, interval, end_ns, error));
}

static bool take_detail(cw_renderer *self, int64_t ns, cw_error *error)
{
    if (!self->page.selection || self->page.step == 1 || self->selection.options.side)
        return true;
    const bool ready = cw_sampler_init_all(&self->detail, &self->selection, DETAIL_SIDE, error) &&
                       open_store(self, &self->detail, error);
    return cw_world_agree(self->world, ready, error) && cw_sampler_read_light(&self->detail, error) &&
           take_frame(self, &self->detail, ns, error);
}

static bool choose_port(cw_renderer *self, cw_error *error)
{
    uint32_t port;
    return !self->choice.is_open ||
           (cw_port_choice_finish(&self->choice, self->world, &port, error) && settle_on_port(self, port, error));
}

bool cw_renderer_finish(cw_renderer *self, int64_t ns, cw_error *error)
{
    return cw_sampler_read_light(&self->still, error) && cw_sampler_read_light(&self->movie, error) &&
           cw_sampler_read_light(&self->page, error) && cw_sampler_read_light(&self->fine.sampler, error) &&
           cw_renderer_sample(self, ns, CW_NEVER, error) && choose_port(self, error) &&
           cw_sampler_read(&self->still, error) && take_detail(self, ns, error) &&
           cw_world_agree(self->world, !writes_files(self) || write_files(self, ns, error), error);
}

bool cw_renderer_run(cw_renderer *self, cw_simulation *simulation, int64_t stop_ns, cw_error *error)
{
    cw_outcome outcome;
    int64_t ns;
    do {
        ns = self->next_sample < stop_ns ? self->next_sample : stop_ns;
        if (!cw_simulation_run(simulation, ns, &outcome, error))
            return false;
        const bool is_due = outcome.ending != CW_PAUSED && ns == self->next_sample && ns != CW_NEVER;
        if (is_due && !cw_renderer_sample(self, ns, outcome.next.ns, error))
            return false;
    } while (outcome.ending == CW_REACHED_STOP && ns < stop_ns);
    return cw_renderer_finish(
        self, outcome.ending == CW_REACHED_STOP ? stop_ns : cw_simulation_results(simulation).last_ns, error);
}

void cw_renderer_destroy(cw_renderer *self)
{
    if (!self)
        return;
    cw_sampler_release(&self->choice.sampler);
    cw_fine_film_release(&self->fine);
    cw_sampler_release(&self->detail);
    cw_sampler_release(&self->still);
    cw_sampler_release(&self->movie);
    cw_sampler_release(&self->page);
    free(self);
}
