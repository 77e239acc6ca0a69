#include "cli/lab/measure/child.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "cli/lab/measure/words.h"

enum { GRACE_SECONDS = 3, QUOTED_BYTES = 1500 };

typedef struct {
    pid_t pid;
    int status;
    struct rusage usage;
} child;

static sigset_t awaited_signals(bool with_interrupts)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    if (with_interrupts) {
        sigaddset(&signals, SIGINT);
        sigaddset(&signals, SIGTERM);
    }
    return signals;
}

void child_catch_signals(void)
{
    const sigset_t signals = awaited_signals(true);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &signals, NULL);
}

bool child_interrupted(void)
{
    sigset_t pending;
    sigpending(&pending);
    return sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM);
}

int child_spawn(pid_t *pid, char *const *argv, int messages)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    posix_spawn_file_actions_init(&actions);
    const bool ready = !posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO) &&
                       !posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0) &&
                       !posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    const int cause = ready ? posix_spawnp(pid, argv[0], &actions, &attributes, argv, environ) : ENOMEM;
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

/* posix_spawn cannot change folder before glibc 2.29. */
static int spawn_in(const char *folder, pid_t *pid, char *const *argv, int messages)
{
    if (!folder)
        return child_spawn(pid, argv, messages);
    const int home = open(".", O_PATH | O_CLOEXEC);
    if (home < 0)
        return errno;
    int cause = chdir(folder) ? errno : child_spawn(pid, argv, messages);
    if (fchdir(home) != 0 && !cause)
        cause = errno;
    close(home);
    return cause;
}

static bool start(child *started, const json_t *words, const char *folder, FILE *messages, cw_error *error)
{
    const size_t count = json_array_size(words);
    char **argv = calloc(count + 1, sizeof *argv);
    for (size_t i = 0; argv && i < count; i++)
        argv[i] = (char *)word_at(words, i);
    const int cause = argv && argv[0] ? spawn_in(folder, &started->pid, argv, fileno(messages)) : ENOMEM;
    free(argv);
    return !cause || cw_error_set(error, "cannot start %s: %s", word_at(words, 0), strerror(cause));
}

static bool ends_within(child *running, double seconds, bool interruptible)
{
    const sigset_t signals = awaited_signals(interruptible);
    const double deadline = cw_wall_clock() + seconds;
    while (wait4(running->pid, &running->status, WNOHANG, &running->usage) == 0) {
        const double left = deadline - cw_wall_clock();
        if (left <= 0)
            return false;
        const struct timespec pause = {(time_t)left, (long)(1e9 * (left - floor(left)))};
        const int received = sigtimedwait(&signals, NULL, &pause);
        if (received == SIGINT || received == SIGTERM) {
            raise(received); /* stays pending, for child_interrupted */
            return false;
        }
    }
    return true;
}

/* A launcher passes SIGTERM on to its ranks, wherever they are. */
static void stop(child *running)
{
    kill(running->pid, SIGTERM);
    if (ends_within(running, GRACE_SECONDS, false))
        return;
    kill(running->pid, SIGKILL);
    waitpid(running->pid, NULL, 0);
}

static bool explain_failure(int status, FILE *messages, cw_error *error)
{
    char tail[QUOTED_BYTES + 1];
    if (fseek(messages, -QUOTED_BYTES, SEEK_END) != 0)
        rewind(messages);
    size_t length = fread(tail, 1, QUOTED_BYTES, messages);
    while (length > 0 && tail[length - 1] == '\n')
        length--;
    tail[length] = 0;
    if (WIFSIGNALED(status))
        return cw_error_set(error, "ended by a signal (%s)%s%s", strsignal(WTERMSIG(status)), length ? ": " : "", tail);
    return cw_error_set(error, "exit status %d%s%s", WEXITSTATUS(status), length ? ": " : "", tail);
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static bool finish(child *running, double time_limit, FILE *messages, cw_error *error)
{
    if (ends_within(running, time_limit, true))
        return running->status == 0 || explain_failure(running->status, messages, error);
    stop(running);
    if (child_interrupted())
        return cw_error_set(error, "interrupted");
    return cw_error_set(error, "stopped after %g s; --timeout allows more", time_limit);
}

bool child_run(const json_t *words, const char *folder, double time_limit, child_times *times, cw_error *error)
{
    FILE *messages = tmpfile();
    if (!messages)
        return cw_error_set(error, "cannot create a temporary file: %s", strerror(errno));
    child running = {0};
    const double began = cw_wall_clock();
    const bool ok = start(&running, words, folder, messages, error) && finish(&running, time_limit, messages, error);
    times->seconds = cw_wall_clock() - began;
    times->cpu_seconds = seconds_of(running.usage.ru_utime) + seconds_of(running.usage.ru_stime);
    fclose(messages);
    return ok;
}
