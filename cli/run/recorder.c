#include "cli/run/recorder.h"

/* The pictures come last, as their frames are checked against the claims before them. */
static const recorder *const recorders[RECORDERS] = {&final_state_recorder, &geotiff_recorder, &picture_recorder};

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
        ok = !all->selves[i] || recorders[i]->claim(all->selves[i], &all->run, claims, error);
    return ok;
}

bool recording_prepare(recording *all, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++)
        ok = !all->selves[i] || !recorders[i]->prepare || recorders[i]->prepare(all->selves[i], &all->run, error);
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

bool recording_save(recording *all, const char *folder, cw_buffer *note, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++)
        ok = !all->selves[i] || !recorders[i]->save || recorders[i]->save(all->selves[i], folder, note, error);
    return ok;
}

bool recording_resume(recording *all, const char *folder, const cw_buffer *note, int64_t ns, cw_error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < RECORDERS; i++)
        ok = !all->selves[i] || !recorders[i]->resume || recorders[i]->resume(all->selves[i], folder, note, ns, error);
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
