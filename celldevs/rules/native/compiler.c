#include "celldevs/rules/native/compiler.h"

#include <cellwarp/celldevs.h>

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LONG_SOURCE = 192 << 10, SHOWN_MESSAGES = 1000 };

const char *cw_compiler_name(void)
{
    const char *chosen = getenv("CELLWARP_CC");
    return chosen && *chosen ? chosen : "cc";
}

static bool is_program(const cw_path *path)
{
    struct stat status;
    return !stat(path->text, &status) && S_ISREG(status.st_mode) && !access(path->text, X_OK);
}

bool cw_compiler_find(cw_path *found)
{
    const char *name = cw_compiler_name(), *folders = getenv("PATH");
    if (strchr(name, '/')) {
        snprintf(found->text, sizeof found->text, "%s", name);
        return is_program(found);
    }
    for (folders = folders ? folders : "/usr/bin:/bin";; folders++) {
        const int length = (int)strcspn(folders, ":");
        snprintf(found->text, sizeof found->text, "%.*s%s/%s", length, folders, length ? "" : ".", name);
        if (is_program(found))
            return true;
        if (!*(folders += length))
            return false;
    }
}

bool cw_compiler_path(char *path, size_t size)
{
    cw_path found;
    return cw_compiler_find(&found) && snprintf(path, size, "%s", found.text) >= 0;
}

cw_instruction_set cw_instruction_set_here(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                       __builtin_cpu_supports("avx512vl")
                   ? CW_ISA_AVX512
                   : CW_ISA_AVX2;
    if (__builtin_cpu_supports("sse4.2"))
        return CW_ISA_SSE4;
#endif
    return CW_ISA_BASELINE;
}

static void append_words(cw_compiler_command *command, const char *const *words)
{
    const char **end = command->words;
    while (*end)
        end++;
    while (*words)
        *end++ = *words++;
}

cw_compiler_command cw_compiler_command_for(cw_instruction_set instructions, size_t source_size)
{
    static const char *const extensions[][8] = {
        [CW_ISA_SSE4] = {"-msse4.2"},
        [CW_ISA_AVX2] = {"-mavx2", "-mbmi", "-mbmi2"},
        [CW_ISA_AVX512] = {"-mavx512f", "-mavx512dq", "-mavx512vl", "-mbmi", "-mbmi2"}};
    /* None of these lets the compiler alter a result. */
    cw_compiler_command command = {{cw_compiler_name(), source_size < LONG_SOURCE ? "-O2" : "-O1", "-std=gnu11",
                                    "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math", "-ffreestanding",
                                    "-fno-stack-protector", "-w", "-pipe", "-fPIC", "-shared", "-nostdlib"}};
    append_words(&command, extensions[instructions]);
    return command;
}

/* Returns 0 or an error number. */
static int start(pid_t *child, const cw_path *program, const cw_compiler_command *command, const cw_path *messages)
{
    posix_spawn_file_actions_t files;
    int failure = posix_spawn_file_actions_init(&files);
    if (failure)
        return failure;
    if (!(failure = posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0)) &&
        !(failure = posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, messages->text, O_WRONLY | O_CREAT,
                                                     S_IRUSR | S_IWUSR)) &&
        !(failure = posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO)))
        failure = posix_spawn(child, program->text, &files, NULL, (char *const *)command->words, environ);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

/* Where the host program ignores SIGCHLD there is no status, and the object alone tells. */
static bool succeeds(pid_t child, const cw_path *object)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0 && !access(object->text, R_OK);
}

static bool report_failure(const cw_path *messages, cw_error *error)
{
    cw_buffer said = {0};
    const size_t size = cw_file_slurp(messages->text, &said) ? said.size : 0;
    int length = size < SHOWN_MESSAGES ? (int)size : SHOWN_MESSAGES;
    const char *text = length ? said.data : "";
    while (length && text[length - 1] == '\n')
        length--;
    cw_error_set(error, "the C compiler '%s' failed on the rules%s%.*s", cw_compiler_name(), length ? ":\n" : "",
                 length, text);
    cw_buffer_release(&said);
    return false;
}

bool cw_compiler_run(const cw_compiler_command *command, const cw_path *source, const cw_path *object,
                     const cw_path *messages, cw_error *error)
{
    cw_path program;
    if (!cw_compiler_find(&program))
        return cw_error_set(error, "there is no C compiler '%s': install gcc or clang, or name one in CELLWARP_CC",
                            cw_compiler_name());
    cw_compiler_command whole = *command;
    append_words(&whole, (const char *const[]){source->text, "-o", object->text, NULL});
    pid_t child;
    const int failure = start(&child, &program, &whole, messages);
    if (failure)
        return cw_error_set(error, "cannot start the C compiler '%s': %s", program.text, strerror(failure));
    return succeeds(child, object) || report_failure(messages, error);
}
