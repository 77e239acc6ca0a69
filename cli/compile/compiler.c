#include "cli/compile/compiler.h"

#include <errno.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "cli/lab/measure/child.h"

enum { MOST_AT_ONCE = 16 };

static const char *compiler_name(void)
{
    const char *chosen = getenv("CELLWARP_CXX");
    return chosen && *chosen ? chosen : "c++";
}

static bool start(compiler_job *job, cw_error *error)
{
    if (!(job->messages = tmpfile()))
        return cw_error_set(error, "cannot create a temporary file: %s", strerror(errno));
    texts command = {0};
    bool ok = texts_add(&command, error, "%s", compiler_name()) &&
              texts_add_all(&command, (const char *const *)job->words.items, error);
    const int cause = ok ? child_spawn(&job->pid, command.items, fileno(job->messages)) : 0;
    if (cause)
        ok = cw_error_set(error, "cannot start the C++ compiler '%s': %s; install g++, or name one in CELLWARP_CXX",
                          compiler_name(), strerror(cause));
    texts_release(&command);
    return ok;
}

static void await_one(compiler_job *jobs, size_t count)
{
    int status = 0;
    const pid_t ended = wait(&status);
    for (compiler_job *job = jobs; job < jobs + count; job++) {
        if (job->pid != ended || !job->messages)
            continue;
        size_t size = 0;
        free(job->said);
        job->said = NULL;
        rewind(job->messages);
        if (getdelim(&job->said, &size, '\0', job->messages) < 0 && job->said)
            job->said[0] = '\0';
        fclose(job->messages);
        job->messages = NULL;
        job->succeeded = status == 0;
    }
}

bool compiler_run(compiler_job *jobs, size_t count, cw_error *error)
{
    cpu_set_t allowed;
    const int processors = sched_getaffinity(0, sizeof allowed, &allowed) ? 1 : CPU_COUNT(&allowed);
    bool ok = true;
    size_t started = 0;
    for (int running = 0; running || (ok && started < count);) {
        if (started < count && jobs[started].succeeded) {
            started++;
        } else if (ok && started < count && running < processors && running < MOST_AT_ONCE) {
            ok = start(&jobs[started++], error);
            running += ok;
        } else {
            await_one(jobs, started);
            running--;
        }
        ok = ok && (!child_interrupted() || cw_error_set(error, "interrupted"));
    }
    return ok;
}

void compiler_job_release(compiler_job *job)
{
    texts_release(&job->words);
    free(job->said);
    if (job->messages)
        fclose(job->messages);
}
