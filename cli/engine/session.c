#include "cli/engine/session.h"

#include <signal.h>
#include <stdarg.h>

#include "cli/engine/launcher.h"
#include "cli/engine/plugin_marks.h"
#include "cli/engine/signals.h"

enum { WANTS_STOP = 1, WANTS_CHECKPOINT = 2, WANTS_WARM_UP = 4, OUT_OF_TIME = 8 };

static uint32_t requests_now(const session *self, double now)
{
    const bool leads = cw_world_rank(self->world) == 0;
    const bool checkpoint_due = signals_want_checkpoint() || (leads && (now - self->checkpointed_at) * CW_SECOND >=
                                                                           (double)self->chosen.checkpoint_wall_ns);
    const bool warm = leads && self->warm_seconds > 0 && now - self->run_began >= self->warm_seconds;
    const bool late = leads && (now - self->began) * CW_SECOND >= (double)self->chosen.wall_limit_ns;
    return (signals_stop_request() ? WANTS_STOP : 0U) | (late ? OUT_OF_TIME : 0U) |
           (self->chosen.checkpoint && checkpoint_due ? WANTS_CHECKPOINT : 0U) | (warm ? WANTS_WARM_UP : 0U);
}

static uint32_t attend(void *user, const cw_progress *progress)
{
    session *self = user;
    const double now = cw_wall_clock();
    progress_show(&self->progress, progress, now);
    return requests_now(self, now);
}

exit_status session_begin(session *self, const arguments *given, cw_world *world, cw_error *error)
{
    *self = (session){.world = world, .stop_ns = CW_NEVER, .began = cw_wall_clock()};
    signals_catch(cw_world_rank(world) == 0);
    launcher_share_fate();
    if (!launcher_check(world, error) || !plugins_load(given, world, &self->offers, error))
        return STATUS_FAILED;
    if (!settings_read(given, world, &self->offers, &self->chosen, error))
        return STATUS_WRONG_CALL;
    self->chosen.simulation.kernel.user = self;
    self->chosen.simulation.kernel.attend = attend;
    self->progress.enabled =
        cw_world_rank(world) == 0 && !self->chosen.quiet && (self->chosen.progress || launcher_shows_terminal());
    return STATUS_SUCCESS;
}

void session_say(session *self, const char *format, ...)
{
    if (cw_world_rank(self->world))
        return;
    progress_erase(&self->progress);
    cw_error text;
    va_list words;
    va_start(words, format);
    cw_error_set_list(&text, format, words);
    va_end(words);
    fprintf(stderr, "cellwarp: %s\n", text.message);
}

static bool accept_resumption(session *self, cw_error *error)
{
    const int64_t reached_ns = self->resumption.reached_ns;
    char time[CW_TIME_TEXT];
    cw_time_format(reached_ns, time);
    if (self->stop_ns < reached_ns)
        return cw_error_set(error, "the checkpoint in %s has reached %s, which is past the stop time",
                            self->chosen.resume, time);
    const bool same_plugins = plugin_marks_take(&self->offers, &self->resumption.note);
    if (!cw_world_agree(self->world, same_plugins || self->chosen.accepts_new_plugins, error))
        return cw_error_set(error,
                            "the checkpoint in %s was written with another build of a plug-in. Resume with that build, "
                            "or add --accept-new-plugins if this one has the same state and behaviour",
                            self->chosen.resume);
    if (self->resumption.skipped.message[0])
        session_say(self, "warning: %s; falling back to an earlier checkpoint", self->resumption.skipped.message);
    if (!self->chosen.quiet)
        session_say(self, "resuming from %s", time);
    return true;
}

bool session_start_simulation(session *self, cw_model *model, cw_error *error)
{
    const settings *chosen = &self->chosen;
    self->simulation = chosen->resume ? cw_simulation_resume(self->world, model, &chosen->simulation, chosen->resume,
                                                             &self->resumption, error)
                                      : cw_simulation_create(self->world, model, &chosen->simulation, error);
    if (!self->simulation)
        return false;
    self->kernel = cw_simulation_kernel(self->simulation);
    if (chosen->resume && !accept_resumption(self, error))
        return false;
    return !chosen->checkpoint || cw_simulation_can_checkpoint(self->simulation, chosen->checkpoint, error);
}

bool session_start_kernel(session *self, cw_error *error)
{
    const settings *chosen = &self->chosen;
    if (chosen->resume && !(cw_kernel_resume(self->kernel, chosen->resume, self->identity, &self->resumption, error) &&
                            accept_resumption(self, error)))
        return false;
    return !chosen->checkpoint || cw_kernel_can_checkpoint(self->kernel, chosen->checkpoint, self->identity, error);
}

static bool write_checkpoint(session *self, cw_error *error)
{
    const char *folder = self->chosen.checkpoint;
    cw_buffer note = {0};
    signals_note_checkpoint();
    const bool ok =
        (!self->hooks.write_note || self->hooks.write_note(self, &note, error)) &&
        cw_world_agree(self->world, plugin_marks_append(&self->offers, &note, error), error) &&
        (self->simulation ? cw_simulation_checkpoint(self->simulation, folder, note.data, note.size, error)
                          : cw_kernel_checkpoint(self->kernel, folder, self->identity, note.data, note.size, error));
    cw_buffer_release(&note);
    self->checkpointed_at = cw_wall_clock();
    return ok;
}

/* The first multiple of the interval from `ns` on, so that a stretch with no events costs no checkpoints. */
static int64_t next_multiple(int64_t ns, int64_t interval)
{
    if (interval == CW_NEVER || ns > CW_NEVER - interval)
        return CW_NEVER;
    return ns ? (ns + interval - 1) / interval * interval : interval;
}

static int64_t earlier_of(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static void merge_requests(void *into, const void *from)
{
    *(uint32_t *)into |= *(const uint32_t *)from;
}

/* Asked afresh: a leg can be too short for the kernel to ask, and a request that it held over may have been met. */
static uint32_t agree_on_requests(session *self)
{
    uint32_t requests = requests_now(self, cw_wall_clock());
    cw_world_fold(self->world, &requests, &(uint32_t){0}, sizeof requests, merge_requests);
    return requests;
}

/* Runs to the next stop or pause, and does what is due there. */
static bool run_leg(session *self, bool *ended, cw_error *error)
{
    const int64_t hooked = self->hooks.next_stop ? self->hooks.next_stop(self) : CW_NEVER;
    const int64_t checkpoint_ns = next_multiple(self->outcome.next.ns, self->chosen.checkpoint_virtual_ns);
    const int64_t target = earlier_of(self->stop_ns, earlier_of(hooked, checkpoint_ns));
    if (!cw_kernel_run(self->kernel, target, &self->outcome, error))
        return false;
    const bool arrived = self->outcome.ending != CW_PAUSED;
    if (arrived && target == hooked && hooked != CW_NEVER && !self->hooks.stopped(self, hooked, error))
        return false;
    const uint32_t requests = agree_on_requests(self);
    *ended = self->outcome.ending == CW_EXHAUSTED || (arrived && target == self->stop_ns);
    if (!*ended && requests & (WANTS_STOP | OUT_OF_TIME)) {
        self->signal = !(requests & WANTS_STOP) ? SIGALRM : signals_stop_request() ? signals_stop_request() : SIGTERM;
        *ended = true;
    }
    if (!*ended && requests & WANTS_WARM_UP)
        self->hooks.warmed_up(self);
    const bool checkpoint_due = *ended || requests & WANTS_CHECKPOINT || (arrived && target == checkpoint_ns);
    return !self->chosen.checkpoint || !checkpoint_due || write_checkpoint(self, error);
}

bool session_run(session *self, cw_error *error)
{
    self->run_began = self->checkpointed_at = self->progress.began = self->progress.shown_at = cw_wall_clock();
    self->outcome.next = self->resumption.time;
    self->progress.first_ns = self->resumption.time.ns;
    self->progress.stop_ns = self->stop_ns;
    if (self->chosen.checkpoint)
        signals_wait_patiently();
    bool ok = true;
    for (bool ended = false; ok && !ended;)
        ok = run_leg(self, &ended, error);
    signals_wait_patiently();
    progress_erase(&self->progress);
    return ok;
}

int64_t session_end_time(const session *self, const cw_results *results)
{
    return self->signal                           ? earlier_of(self->outcome.next.ns, self->stop_ns)
           : self->outcome.ending == CW_EXHAUSTED ? results->last_ns
                                                  : self->stop_ns;
}

void session_end(session *self)
{
    if (self->simulation)
        cw_simulation_destroy(self->simulation);
    else
        cw_kernel_destroy(self->kernel);
    cw_buffer_release(&self->resumption.note);
}
