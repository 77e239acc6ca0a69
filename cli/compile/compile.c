/* `cellwarp compile`: from CD++ atomic models in C++ to a plug-in. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/compile/compiler.h"
#include "cli/compile/sources.h"
#include "cli/lab/measure/child.h"
#include "cli/result_path.h"

static const option_group compile_options = {
    "Compiling",
    (const option[]){{"output", 'o', "FILE.so", "the plug-in to write, for --plugin (default models.so)"},
                     {"flag", 0, "FLAG", "pass this to the compiler, as in --flag=-O2 or --flag=-DDEBUG; repeatable"},
                     {0}}};

/* Models were written for lenient compilers. Some omit a return, which is harmless only without optimisation. */
static const char *const compile_flags[] = {"-std=gnu++14",
                                            "-O0",
                                            "-g1",
                                            "-w",
                                            "-fpermissive",
                                            "-Wno-narrowing",
                                            "-fwrapv",
                                            "-fsigned-char",
                                            "-ffp-contract=off",
                                            "-fno-strict-aliasing",
                                            "-fPIC",
                                            "-ffunction-sections",
                                            "-fdata-sections",
                                            "-pipe",
                                            NULL};

/* Not every compiler knows these. They make what is never set zero, and let a function end without its return. */
static const char *const desirable_flags[] = {"-ftrivial-auto-var-init=zero", "-fno-lifetime-dse",
                                              "-fno-unreachable-traps", "-fno-strict-return", "-fmax-errors=20"};

/* Code that no registered model reaches may refer to what is missing. The adapter defines the wrappers. */
static const char *const link_flags[] = {"-shared",
                                         "-Wl,--gc-sections,-z,defs",
                                         "-Wl,--wrap=rand,--wrap=random,--wrap=drand48,--wrap=lrand48",
                                         "-Wl,--wrap=_ZNSt13random_device9_M_getvalEv",
                                         "-Wl,--wrap=__assert_fail,--wrap=exit,--wrap=_exit,--wrap=_Znwm,--wrap=_Znam",
                                         NULL};

enum { DESIRABLE_FLAGS = sizeof desirable_flags / sizeof *desirable_flags };

typedef struct {
    const char *output;
    workspace space;
    sources chosen;
    includes headers;
    texts adapter;      /* its sources */
    texts flags;        /* for every source */
    texts user_flags;   /* these come last, and go to the linker too */
    texts files;        /* the adapter's, the required ones, and the optional ones */
    compiler_job *jobs; /* one for each file */
    compiler_job link;
} build;

static bool add_list(texts *list, const texts *more, cw_error *error)
{
    return texts_add_all(list, (const char *const *)more->items, error);
}

static bool choose_flags(build *self, cw_error *error)
{
    compiler_job trials[DESIRABLE_FLAGS] = {0};
    bool ok = texts_add_all(&self->flags, compile_flags, error) && add_list(&self->flags, &self->headers.flags, error);
    for (size_t i = 0; i < DESIRABLE_FLAGS; i++)
        ok = ok && texts_add_all(&trials[i].words,
                                 (const char *const[]){"-Werror", desirable_flags[i], "-E", "-xc++", "/dev/null", NULL},
                                 error);
    ok = ok && compiler_run(trials, DESIRABLE_FLAGS, error);
    for (size_t i = 0; i < DESIRABLE_FLAGS; i++) {
        ok = ok && (!trials[i].succeeded || texts_add(&self->flags, error, "%s", desirable_flags[i]));
        compiler_job_release(&trials[i]);
    }
    return ok && (!self->chosen.version_4 || texts_add(&self->flags, error, "-DCDPP_VERSION_4")) &&
           add_list(&self->flags, &self->user_flags, error);
}

static bool add_object(const build *self, size_t index, texts *words, cw_error *error)
{
    return texts_add(words, error, "%s/%zu.o", self->space.folder, index);
}

static bool compile_files(build *self, cw_error *error)
{
    bool ok = add_list(&self->files, &self->adapter, error) && add_list(&self->files, &self->chosen.required, error) &&
              add_list(&self->files, &self->chosen.optional, error);
    if (!ok || !(self->jobs = calloc(self->files.count, sizeof *self->jobs)))
        return cw_error_set(error, "out of memory");
    for (size_t i = 0; ok && i < self->files.count; i++) {
        texts *words = &self->jobs[i].words;
        ok = add_list(words, &self->flags, error) &&
             texts_add_all(words, (const char *const[]){"-xc++", "-c", self->files.items[i], "-o", NULL}, error) &&
             add_object(self, i, words, error);
    }
    ok = ok && compiler_run(self->jobs, self->files.count, error);
    /* The oldest models were written before the standard library had a namespace. */
    for (size_t i = 0; ok && i < self->files.count; i++)
        ok = texts_add_all(&self->jobs[i].words, (const char *const[]){"-include", "cdpp/text.hpp", NULL}, error);
    return ok && compiler_run(self->jobs, self->files.count, error);
}

/* Among the files before `end`; NULL if they all compiled. */
static const char *first_failure(const build *self, size_t end)
{
    for (size_t i = 0; i < end; i++)
        if (!self->jobs[i].succeeded)
            return self->files.items[i];
    return NULL;
}

static const char *said_by(const compiler_job *job)
{
    return job->said ? job->said : "";
}

static int length_of_lines(const char *text, int count)
{
    const char *end = text;
    for (; *end && count; end++)
        count -= *end == '\n';
    return (int)(end - text);
}

static bool report_failures(const build *self, cw_error *error)
{
    for (size_t i = 0; i < self->files.count; i++)
        if (!self->jobs[i].succeeded)
            fputs(said_by(&self->jobs[i]), stderr);
    return cw_error_set(error, "%s does not compile, so %s was not written", first_failure(self, self->files.count),
                        self->output);
}

static void warn_of_failures(const build *self)
{
    for (size_t i = 0; i < self->files.count; i++) {
        const char *said = said_by(&self->jobs[i]), *line = strstr(said, "error");
        if (self->jobs[i].succeeded)
            continue;
        for (line = line ? line : said; line > said && line[-1] != '\n';)
            line--;
        fprintf(stderr,
                "cellwarp: warning: %s is left out: it does not compile, and no registered model needs it\n  %.*s\n",
                self->files.items[i], (int)strcspn(line, "\n"), line);
    }
}

static bool link_to(build *self, const char *draft, cw_error *error)
{
    texts *words = &self->link.words;
    bool ok = texts_add_all(words, link_flags, error) && texts_add(words, error, "-Xlinker") &&
              texts_add(words, error, "--version-script=%s/cdpp/exports.map", self->space.folder) &&
              texts_add_all(words, (const char *const[]){"-o", draft, NULL}, error);
    for (size_t i = 0; ok && i < self->files.count; i++)
        ok = !self->jobs[i].succeeded || add_object(self, i, words, error);
    if (!ok || !add_list(words, &self->user_flags, error) || !compiler_run(&self->link, 1, error))
        return false;
    if (self->link.succeeded)
        return true;
    /* What the linker misses is most likely in a file that did not compile, so its errors come first. */
    if (first_failure(self, self->files.count)) {
        report_failures(self, error);
        fprintf(stderr, "Without that, the linker says:\n%.*s", length_of_lines(said_by(&self->link), 2),
                said_by(&self->link));
        return false;
    }
    fputs(said_by(&self->link), stderr);
    return cw_error_set(error,
                        "the models do not link, so %s was not written. If a source is missing, or the folder holds "
                        "two versions of one, name the files to compile",
                        self->output);
}

/* A run that has loaded the earlier plug-in keeps it, as does a compilation that fails. */
static bool write_plugin(build *self, cw_error *error)
{
    if (first_failure(self, self->files.count - self->chosen.optional.count))
        return report_failures(self, error);
    char draft[PATH_MAX];
    snprintf(draft, sizeof draft, "%s%s.%d.part", self->output[0] == '/' ? "" : "./", self->output, (int)getpid());
    const bool ok =
        link_to(self, draft, error) &&
        (!rename(draft, self->output) || cw_error_set(error, "cannot write %s: %s", self->output, strerror(errno)));
    unlink(draft);
    if (ok)
        warn_of_failures(self);
    return ok;
}

static void release(build *self)
{
    for (size_t i = 0; self->jobs && i < self->files.count; i++)
        compiler_job_release(&self->jobs[i]);
    free(self->jobs);
    compiler_job_release(&self->link);
    texts *lists[] = {&self->adapter, &self->flags, &self->user_flags, &self->files};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        texts_release(lists[i]);
    includes_release(&self->headers);
    sources_release(&self->chosen);
    workspace_remove(&self->space);
}

static exit_status compile(const arguments *given, cw_world *world, cw_error *error)
{
    (void)world;
    static const output_format plugin_format = {"a shared object", "so", true, false};
    const char *output = option_text(given, "output");
    build self = {.output = output ? output : "models.so",
                  .headers = {&self.space, &self.chosen.folders, &self.chosen.all}};
    if (!option_nth(given, NULL, 0)) {
        cw_error_set(error, "name the folder that holds register.cpp, or the files to compile");
        return STATUS_WRONG_CALL;
    }
    if (!result_paths_check(&(result_path){"output", self.output, "\177ELF", &plugin_format}, 1, error))
        return STATUS_FAILED;
    child_catch_signals();
    bool ok = true;
    for (size_t i = 0; ok && option_nth(given, "flag", i); i++)
        ok = texts_add(&self.user_flags, error, "%s", option_nth(given, "flag", i));
    ok = ok && workspace_create(&self.space, &self.adapter, error) &&
         sources_choose(&self.chosen, given, &self.headers, error) && choose_flags(&self, error) &&
         compile_files(&self, error) && write_plugin(&self, error);
    if (ok)
        printf("wrote %s; to use its models, add --plugin %s\n", self.output, self.output);
    release(&self);
    return ok ? STATUS_SUCCESS : child_interrupted() ? STATUS_SIGNALLED : STATUS_FAILED;
}

const command compile_command = {.name = "compile",
                                 .operands = "FOLDER|FILE... -o MODELS.so",
                                 .summary = "Build CD++ atomic models written in C++ into a plug-in.",
                                 .groups = (const option_group *const[]){&compile_options, NULL},
                                 .most_operands = SIZE_MAX,
                                 .run = compile};
