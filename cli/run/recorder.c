#include "cli/run/recorder.h"

/* The pictures come last, as their frames are checked against the claims before them. */
static const recorder *const recorders[RECORDERS] = {&final_state_recorder, &geotiff_recorder, &series_recorder,
                                                     &netcdf_recorder,      &output_recorder,  &picture_recorder};

static const char part_mark[8] = "cw-part";

/* Follows a tagged part of a checkpoint's note. */
typedef struct {
    uint64_t size;
    char tag[8], mark[sizeof part_mark];
} part_trailer;

bool recording_configure(recording *all, const arguments *given, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++)
        ok = recorders[i]->configure(given, &all->selves[i], error);
    return ok;
}

bool recording_claim(recording *all, file_claims *claims, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++)
        ok = !all->selves[i] || !recorders[i]->claim || recorders[i]->claim(all->selves[i], &all->run, claims, error);
    return ok;
}

bool recording_prepare(recording *all, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++)
        ok = !all->selves[i] || !recorders[i]->prepare || recorders[i]->prepare(all->selves[i], &all->run, error);
    return ok;
}

bool recording_begin(recording *all, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++)
        ok = !all->selves[i] || !recorders[i]->begin || recorders[i]->begin(all->selves[i], &all->run, error);
    return ok;
}

bool recording_takes_outputs(const recording *all)
{
    bool any = false;
    for (int i = 0; i < RECORDERS; i++)
        any |= all->selves[i] && recorders[i]->take_output;
    return any;
}

bool recording_take_output(recording *all, int64_t ns, const char *port, cw_value value, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++)
        ok = !all->selves[i] || !recorders[i]->take_output ||
             recorders[i]->take_output(all->selves[i], ns, port, value, error);
    return ok;
}

static int64_t next_sample_of(const recording *all, int i)
{
    return all->selves[i] && recorders[i]->next_sample ? recorders[i]->next_sample(all->selves[i]) : CW_NEVER;
}

int64_t recording_next_sample(const recording *all)
{
    int64_t next = CW_NEVER;
    for (int i = 0; i < RECORDERS; i++)
        next = next_sample_of(all, i) < next ? next_sample_of(all, i) : next;
    return next;
}

bool recording_sample(recording *all, int64_t ns, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++)
        ok = next_sample_of(all, i) != ns || recorders[i]->sample(all->selves[i], &all->run, ns, error);
    return ok;
}

static bool save_part(recording *all, int i, const char *folder, cw_buffer *note, cw_error *error)
{
    const size_t start = note->size;
    if (!recorders[i]->save(all->selves[i], folder, note, error))
        return false;
    part_trailer end = {.size = note->size - start};
    memcpy(end.tag, recorders[i]->tag, sizeof end.tag);
    memcpy(end.mark, part_mark, sizeof end.mark);
    const bool ok = !*end.tag || cw_buffer_append(note, &end, sizeof end) || cw_error_set(error, "out of memory");
    return cw_world_agree(all->run.world, ok, error);
}

bool recording_save(recording *all, const char *folder, cw_buffer *note, cw_error *error)
{
    bool ok = true;
    for (int i = RECORDERS - 1; ok && i >= 0; i--)
        ok = !all->selves[i] || !recorders[i]->save || save_part(all, i, folder, note, error);
    return ok;
}

/* Empty if the note has no such part. */
static cw_buffer find_part(cw_buffer note, const char *tag)
{
    for (part_trailer end; note.size >= sizeof end;) {
        memcpy(&end, (const char *)note.data + note.size - sizeof end, sizeof end);
        if (memcmp(end.mark, part_mark, sizeof part_mark) != 0 || end.size > note.size - sizeof end)
            break;
        note.size -= sizeof end + end.size;
        if (!memcmp(end.tag, tag, sizeof end.tag))
            return (cw_buffer){.data = (char *)note.data + note.size, .size = end.size};
    }
    return *tag ? (cw_buffer){0} : note;
}

bool recording_resume(recording *all, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++) {
        const cw_buffer part = find_part(*note, recorders[i]->tag);
        ok = !all->selves[i] || !recorders[i]->resume || recorders[i]->resume(all->selves[i], folder, &part, ns, error);
    }
    return ok;
}

/* One result that cannot be written must not cost the others. */
bool recording_finish(recording *all, int64_t ns, cw_error *error)
{
    bool ok = true;
    cw_error later;
    for (int i = 0; i < RECORDERS; i++)
        ok = (!all->selves[i] || recorders[i]->finish(all->selves[i], &all->run, ns, ok ? error : &later)) && ok;
    return ok;
}

void recording_release(recording *all)
{
    for (int i = 0; i < RECORDERS; i++)
        if (all->selves[i])
            recorders[i]->destroy(all->selves[i]);
}
