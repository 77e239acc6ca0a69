#include "celldevs/rules/native/build.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "celldevs/rules/generator/generator.h"
#include "celldevs/rules/native/cache.h"

typedef struct {
    cw_path cache;
    cw_compiler_command command;
    cw_buffer source, key;
} recipe;

/* Machines of several kinds may share a home folder. */
static bool compose_key(recipe *job)
{
    struct utsname system;
    bool complete = !uname(&system) && cw_buffer_append(&job->key, system.machine, strlen(system.machine) + 1);
    for (const char *const *word = job->command.words; complete && *word; word++)
        complete = cw_buffer_append(&job->key, *word, strlen(*word) + 1);
    return complete && cw_buffer_append(&job->key, job->source.data, job->source.size);
}

static bool prepare(recipe *job, const cw_program *program, cw_instruction_set instructions, cw_error *error)
{
    if (!cw_cache_open(&job->cache, error))
        return false;
    const bool generated = cw_generate(program, &job->source);
    job->command = cw_compiler_command_for(instructions, job->source.size);
    return (generated && compose_key(job)) || cw_error_set(error, "out of memory for compiling the rules");
}

static bool cannot_write(const recipe *job, cw_error *error)
{
    return cw_error_set(error,
                        "cannot write to the rule cache %s: %s; set CELLWARP_CACHE to a folder that you can write",
                        job->cache.text, strerror(errno));
}

/* Each job works in a folder of its own, inside the cache. */
static bool compile(const recipe *job, cw_buffer *object, cw_error *error)
{
    cw_path folder = cw_path_join(job->cache.text, "building-XXXXXX");
    if (!mkdtemp(folder.text))
        return cannot_write(job, error);
    const cw_path source = cw_path_join(folder.text, "rules.c"), built = cw_path_join(folder.text, "rules.so");
    const cw_path messages = cw_path_join(folder.text, "messages"), draft = cw_path_join(folder.text, "entry");
    const bool done = (cw_file_create(source.text, &job->source) || cannot_write(job, error)) &&
                      cw_compiler_run(&job->command, &source, &built, &messages, error) &&
                      ((cw_file_slurp(built.text, object) && cw_cache_store(&job->cache, &draft, &job->key, object)) ||
                       cannot_write(job, error));
    unlink(source.text);
    unlink(built.text);
    unlink(messages.text);
    unlink(draft.text);
    rmdir(folder.text);
    return done;
}

/* The groups of a sweep ask for the same rules at the same moment. */
static bool compile_once(const recipe *job, cw_buffer *object, cw_error *error)
{
    const int lock = cw_cache_lock(&job->cache, &job->key);
    const bool built = cw_cache_find(&job->cache, &job->key, object) || compile(job, object, error);
    cw_cache_unlock(&job->cache, &job->key, lock);
    return built;
}

bool cw_program_build(const cw_program *program, cw_instruction_set instructions, bool only_cached, cw_buffer *object,
                      cw_error *error)
{
    recipe job = {0};
    bool built = prepare(&job, program, instructions, error);
    if (built && !cw_cache_find(&job.cache, &job.key, object))
        built = only_cached ? cw_error_set(error, "the compiled rules are not in the cache")
                            : compile_once(&job, object, error);
    cw_buffer_release(&job.source);
    cw_buffer_release(&job.key);
    return built;
}
