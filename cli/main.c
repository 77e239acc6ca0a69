#include "config.h"

#include <cellwarp/celldevs.h>

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/engine/launcher.h"

/* Read by jemalloc. Huge pages spare a large model most of its page faults and TLB misses, for a few MB a rank. */
__attribute__((visibility("default"))) const char *malloc_conf = "thp:always";

static const command *const commands[] = {&run_command,
                                          &sweep_command,
                                          &check_command,
                                          &compile_command,
                                          &drawlog_command,
                                          &view_command,
                                          &examples_command,
                                          &study_command,
                                          &bench_command,
                                          &phold_command,
                                          &devstone_command,
                                          &doctor_command,
                                          NULL};

enum { COMMAND_SLOTS = sizeof commands / sizeof *commands };

static const command *find_command(const char *name)
{
    for (const command *const *each = commands; *each; each++)
        if (!strcmp((*each)->name, name))
            return *each;
    return NULL;
}

static void print_overview(FILE *out)
{
    fputs("cellwarp runs DEVS and Cell-DEVS models in parallel, with the same answer on any number of ranks.\n\n"
          "usage: [mpiexec -n N] cellwarp COMMAND [options]\n"
          "       [mpiexec -n N] cellwarp -mMODEL.ma -t00:01:00:000 -lrun.log    (CD++'s flags; the same as run)\n\n"
          "Commands:\n",
          out);
    for (const command *const *each = commands; *each; each++)
        fprintf(out, "  %-10s %s\n", (*each)->name, (*each)->summary);
    fputs("\n'cellwarp COMMAND --help' lists a command's options.\n"
          "Exit status: 0 success, 1 an error in the model or the run, 2 a wrong call, 3 stopped by a signal.\n",
          out);
}

static void print_help(const command *chosen)
{
    printf("usage: %scellwarp %s %s\n\n%s\n", chosen->parallel ? "[mpiexec -n N] " : "", chosen->name, chosen->operands,
           chosen->summary);
    options_print(chosen->groups, stdout);
}

static bool asks_for_help(const char *word)
{
    return !strcmp(word, "--help") || !strcmp(word, "-h");
}

static bool any_asks_for_help(int count, char **words)
{
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (asks_for_help(words[i]))
            return true;
    return false;
}

static exit_status refuse_command(const char *word, cw_error *error)
{
    const char *names[COMMAND_SLOTS] = {0};
    for (size_t i = 0; commands[i]; i++)
        names[i] = commands[i]->name;
    const char *nearest = cw_nearest_name(word, names);
    if (nearest)
        cw_error_set(error, "unknown command '%s'; did you mean '%s'?", word, nearest);
    else
        cw_error_set(error, "unknown command '%s'; to run a model, write 'cellwarp run MODEL.ma'", word);
    return STATUS_WRONG_CALL;
}

static exit_status dispatch(const command *chosen, int count, char **words, cw_world *world, cw_error *error)
{
    arguments given;
    exit_status status = STATUS_WRONG_CALL;
    if (arguments_parse(&given, chosen->groups, count, words, error)) {
        const char *surplus = option_nth(&given, NULL, chosen->most_operands);
        if (cw_world_rank(world) == 0)
            arguments_warn_of_repeats(&given);
        if (surplus)
            cw_error_set(error, "unexpected argument '%s'", surplus);
        else
            status = chosen->run(&given, world, error);
    }
    arguments_release(&given);
    return status;
}

static volatile sig_atomic_t final_status;

static void exit_now(int number)
{
    (void)number;
    _exit(final_status);
}

/* All results are written by now, so an MPI that fails to end must not hold the job. */
static void close_world(cw_world *world, exit_status status)
{
    enum { PATIENCE_SECONDS = 10 };
    cw_world_agree(world, true, &(cw_error){""});
    final_status = (sig_atomic_t)status;
    signal(SIGALRM, exit_now);
    alarm(PATIENCE_SECONDS);
    cw_world_close(world);
    alarm(0);
}

/* Once it has passed on a signal, MPICH's mpiexec keeps the status only of a rank that it reaps while another's output
 * is still open. So rank 0 outlives the others, and then wakes it with one more line. */
static void let_launcher_see_status(void)
{
    const struct timespec moment = {.tv_nsec = 100 * CW_MILLISECOND};
    nanosleep(&moment, NULL);
    fprintf(stderr, "  exit status %d\n", STATUS_SIGNALLED);
    nanosleep(&moment, NULL);
}

int main(int argc, char **argv)
{
    if (argc < 2 || (argc == 2 && (asks_for_help(argv[1]) || !strcmp(argv[1], "help")))) {
        print_overview(argc < 2 ? stderr : stdout);
        return argc < 2 ? STATUS_WRONG_CALL : STATUS_SUCCESS;
    }
    if (!strcmp(argv[1], "--version")) {
        puts(PACKAGE_STRING);
        return STATUS_SUCCESS;
    }
    const int skipped = argv[1][0] == '-' ? 1 : 2;
    const command *chosen = find_command(skipped == 1 ? "run" : argv[1]);
    if (chosen && any_asks_for_help(argc - skipped, argv + skipped)) {
        print_help(chosen);
        return STATUS_SUCCESS;
    }
    cw_error error = {""};
    launcher_leave_interactive_step();
    cw_world *world = NULL;
    exit_status status = STATUS_FAILED;
    if ((chosen && !chosen->parallel) || (world = launcher_open_world(&error)))
        status =
            chosen ? dispatch(chosen, argc - skipped, argv + skipped, world, &error) : refuse_command(argv[1], &error);
    if ((fflush(stdout) || ferror(stdout)) && status == STATUS_SUCCESS) {
        cw_error_set(&error, "cannot write to standard output");
        status = STATUS_FAILED;
    }
    if (status != STATUS_SUCCESS && error.message[0] && cw_world_rank(world) == 0) {
        fprintf(stderr, "cellwarp: %s\n", error.message);
        if (status == STATUS_WRONG_CALL)
            fprintf(stderr, "See 'cellwarp %s%s--help'.\n", chosen ? chosen->name : "", chosen ? " " : "");
    }
    const bool lingers = status == STATUS_SIGNALLED && cw_world_size(world) > 1 && cw_world_rank(world) == 0;
    /* Under --kill-on-bad-exit, srun would kill rank 0 for another's status, and report that instead. */
    if (status == STATUS_SIGNALLED && cw_world_rank(world) > 0 && launcher_is_srun())
        status = STATUS_SUCCESS;
    close_world(world, status);
    if (lingers)
        let_launcher_see_status();
    return (int)status;
}
