#include "cli/pictures/studio.h"

#include <stdlib.h>
#include <string.h>

#include "cli/output_file.h"
#include "cli/pictures/film_copy.h"
#include "cli/pictures/frame_folder.h"
#include "cli/pictures/page/page.h"
#include "cli/pictures/prints.h"
#include "cli/pictures/schedule.h"

/* The most rows or columns to sample, unless the request says. */
enum { STILL_SIDE = 1600, MOVIE_SIDE = 800, PAGE_SIDE = 512 };

/* A camera that is not needed has no subject. */
struct studio {
    subject subject;
    cw_world *world;
    schedule schedule;
    int64_t next_sample;
    size_t first_number; /* in the folder of frames */
    bool slot;           /* of the films of the last checkpoint; the next takes the other, to leave that one whole */
    camera still, movie, page;
};

enum { FILMS = 2 };

/* In the note of a checkpoint. */
typedef struct {
    schedule schedule;
    int64_t next_sample;
    uint64_t first_number, slot;
    struct {
        uint64_t signature; /* 0 if there was no such camera */
        film_copy copy;
    } films[FILMS];
} studio_mark;

static const char *const film_names[FILMS][2] = {{"film-0", "film-1"}, {"page-film-0", "page-film-1"}};

studio *studio_create(const picture_request *request, cw_error *error)
{
    studio *self = calloc(1, sizeof *self);
    if (self)
        self->subject.request = *request;
    else
        cw_error_set(error, "out of memory");
    return self;
}

const picture_request *studio_request(const studio *self)
{
    return &self->subject.request;
}

static bool writes_files(const studio *self)
{
    return cw_world_rank(self->world) == 0;
}

static int64_t side_or(const studio *self, int64_t fallback)
{
    return self->subject.request.side ? (int64_t)self->subject.request.side : fallback;
}

static bool load_film(const studio *self, camera *lens, cw_error *error)
{
    return !writes_files(self) ||
           film_open(&lens->film, camera_cells(lens) * lens->channel_count, self->schedule.asked_interval, error);
}

static bool set_up_cameras(studio *self, cw_error *error)
{
    const subject *seen = &self->subject;
    const picture_request *request = &seen->request;
    if (request->picture && !camera_aim_at_chosen(&self->still, seen, side_or(self, STILL_SIDE), error))
        return false;
    if ((request->frames || request->animation) &&
        !(camera_aim_at_chosen(&self->movie, seen, side_or(self, MOVIE_SIDE), error) &&
          load_film(self, &self->movie, error)))
        return false;
    if (request->page &&
        !(camera_aim_at_all(&self->page, seen, side_or(self, PAGE_SIDE), error) && load_film(self, &self->page, error)))
        return false;
    return !request->frames || !writes_files(self) || frame_folder_prepare(request->frames, error);
}

static bool is_filming(const studio *self)
{
    return self->movie.subject || self->page.subject;
}

bool studio_prepare(studio *self, const cell_grid *grid, cw_world *world, cw_error *error)
{
    self->subject.grid = *grid;
    self->world = world;
    self->schedule = (schedule){.asked_interval = self->subject.request.interval};
    if (!subject_resolve(&self->subject, world, error) || !cw_world_agree(world, set_up_cameras(self, error), error))
        return false;
    self->next_sample = is_filming(self) ? 0 : CW_NEVER;
    return true;
}

/* NULL if it is not needed. */
static camera *filming_camera(studio *self, int index)
{
    camera *lens = index ? &self->page : &self->movie;
    return lens->subject ? lens : NULL;
}

bool studio_save(studio *self, const char *folder, cw_buffer *note, cw_error *error)
{
    if (!is_filming(self))
        return true;
    self->slot = !self->slot;
    studio_mark mark = {self->schedule, self->next_sample, self->first_number, .slot = self->slot};
    bool ok = true;
    for (int i = 0; ok && writes_files(self) && i < FILMS; i++) {
        const camera *lens = filming_camera(self, i);
        mark.films[i].signature = lens ? camera_signature(lens) : 0;
        ok = !lens || film_copy_write(&lens->film, folder, film_names[i][self->slot], &mark.films[i].copy, error);
    }
    ok = ok && (cw_buffer_append(note, &mark, sizeof mark) || cw_error_set(error, "out of memory"));
    return cw_world_agree(self->world, ok, error);
}

static bool can_continue(studio *self, const char *folder, const studio_mark *mark, cw_error *why)
{
    for (int i = 0; i < FILMS; i++) {
        const camera *lens = filming_camera(self, i);
        if (!lens)
            continue;
        if (!mark->films[i].signature)
            return cw_error_set(why, "the checkpointed run kept no frames for %s",
                                i ? "--view" : "--frames or --animation");
        if (mark->films[i].signature != camera_signature(lens) ||
            mark->schedule.asked_interval != self->schedule.asked_interval)
            return cw_error_set(
                why, "the checkpointed run had another --interval, --space, --port, --plane or --picture-size");
        if (!film_copy_is_whole(&mark->films[i].copy, folder, film_names[i][self->slot]))
            return cw_error_set(why, "%s/%s is missing or damaged", folder, film_names[i][self->slot]);
    }
    return true;
}

static bool continue_films(studio *self, const char *folder, const studio_mark *mark, cw_error *error)
{
    self->schedule = mark->schedule;
    self->next_sample = mark->next_sample;
    self->first_number = mark->first_number;
    bool ok = true;
    for (int i = 0; ok && writes_files(self) && i < FILMS; i++) {
        camera *lens = filming_camera(self, i);
        ok = !lens || film_copy_read(&mark->films[i].copy, folder, film_names[i][self->slot], &lens->film, error);
    }
    return ok;
}

/* The pictures will lack the earlier part of the run, so they must not replace any that may show it. */
static bool begin_films_at(studio *self, int64_t ns, const cw_error *why, cw_error *error)
{
    const picture_request *request = &self->subject.request;
    self->schedule.start_ns = self->next_sample = ns;
    if (!writes_files(self))
        return true;
    const char *path = path_has_content(request->animation) ? request->animation : request->page;
    if (path_has_content(path))
        return cw_error_set(error, "cannot continue %s: %s; choose a new name to draw only the rest of the run", path,
                            why->message);
    self->first_number = request->frames ? frame_first_free(request->frames, 0) : 0;
    char time[CW_TIME_TEXT];
    fprintf(stderr, "cellwarp: warning: the frames start at %s, since %s\n", cw_time_format(ns, time), why->message);
    return true;
}

bool studio_resume(studio *self, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error)
{
    if (!is_filming(self))
        return true;
    studio_mark mark = {0};
    if (note->size == sizeof mark)
        memcpy(&mark, note->data, sizeof mark);
    self->slot = mark.slot;
    cw_error why = {""};
    const bool continues =
        cw_world_agree(self->world, !writes_files(self) || can_continue(self, folder, &mark, &why), &why);
    const bool ok = continues ? continue_films(self, folder, &mark, error) : begin_films_at(self, ns, &why, error);
    return cw_world_agree(self->world, ok, error);
}

int64_t studio_next_sample(const studio *self)
{
    return self->next_sample;
}

static bool keep_frame(const studio *self, camera *lens, int64_t ns, cw_error *error)
{
    film *frames = &lens->film;
    return film_add(frames, ns, lens->values, error) &&
           ((int64_t)frames->count <= 2 * schedule_limit(&self->schedule) ||
            film_thin(frames, schedule_interval(&self->schedule, ns), ns, error));
}

static bool shoot(const studio *self, camera *lens, int64_t ns, cw_error *error)
{
    if (!lens->subject)
        return true;
    camera_read(lens);
    return cw_world_agree(self->world, !writes_files(self) || keep_frame(self, lens, ns, error), error);
}

bool studio_sample(studio *self, int64_t ns, int64_t next_event_ns, cw_error *error)
{
    self->next_sample = schedule_next(&self->schedule, ns, next_event_ns);
    return shoot(self, &self->movie, ns, error) && shoot(self, &self->page, ns, error);
}

static bool write_files(studio *self, int64_t end_ns, cw_error *error)
{
    const int64_t interval = schedule_interval(&self->schedule, end_ns);
    char text[CW_TIME_TEXT];
    if (self->schedule.asked_interval && interval != self->schedule.asked_interval)
        fprintf(stderr, "cellwarp: warning: --interval gave too many frames, and was widened to %s\n",
                cw_time_format(interval, text));
    return (!self->still.subject || print_still(&self->still, end_ns, error)) &&
           (!self->movie.subject || (film_thin(&self->movie.film, interval, end_ns, error) &&
                                     print_film(&self->movie, self->first_number, error))) &&
           (!self->page.subject ||
            (film_thin(&self->page.film, interval, end_ns, error) && page_write(&self->page, error)));
}

bool studio_finish(studio *self, int64_t ns, cw_error *error)
{
    camera_read_light(&self->still);
    camera_read_light(&self->movie);
    camera_read_light(&self->page);
    camera_read(&self->still);
    return studio_sample(self, ns, CW_NEVER, error) &&
           cw_world_agree(self->world, !writes_files(self) || write_files(self, ns, error), error);
}

void studio_destroy(studio *self)
{
    camera_release(&self->still);
    camera_release(&self->movie);
    camera_release(&self->page);
    free(self);
}
