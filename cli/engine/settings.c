#include "cli/engine/settings.h"

#include <stdlib.h>
#include <string.h>

const option_group reporting_options = {
    "Results and instruments",
    (const option[]){
        {"seed", 0, "N", "for the model's random draws (default 0)"},
        {"digest", 0, NULL, "print a hash of all that was committed; it is the same on any number of ranks"},
        {"accept-new-plugins", 0, NULL, "resume although a plug-in has been rebuilt"},
        {"wall-limit", 0, "TIME", "stop as on SIGTERM after this much wall-clock time"},
        {"stats", 0, "FILE", "write statistics as JSON"},
        {"profile", 0, NULL,
         "split the time into forward work, saving, restoring, coasting, GVT, communication and idling"},
        {"trace", 0, "FILE", "write each LP's virtual time, GVT and rollbacks as a Chrome trace, for Perfetto"},
        {"rollback-report", 0, "FILE",
         "write whose work was undone and whose message caused it, as an HTML page with maps, or as CSV"},
        {"critical-path", 0, NULL,
         "find the speed-up that no protocol could beat, and report it beside the one reached"},
        {"progress", 0, NULL, "show the progress line even if standard error is not a terminal"},
        {"quiet", 0, NULL, "print no progress and no summary"},
        {0}}};

const option_group synchronisation_options = {
    "Synchronisation (none of these changes a result)",
    (const option[]){
        {"sync", 0, "MODE",
         "optimistic (default on several ranks), sequential (default on one), conservative, horizon or null-message"},
        {"state-saving", 0, "NAME",
         "mtss (default), mtss:N, copy, periodic:N, adaptive, delta, reverse, or a plug-in's strategy"},
        {"safe-slices", 0, "WHAT",
         "skip or save the state of slices that cannot be rolled back (default skip, or save when a strategy is "
         "named)"},
        {"cancellation", 0, "HOW", "lazy (default) or aggressive"},
        {"window", 0, "TIME", "how far an LP may run ahead of GVT (default adaptive)"},
        {"throttle", 0, "NAME", "what bounds optimism: adaptive (default), none, or a plug-in's throttle"},
        {"gvt", 0, "NAME", "mattern (default), barrier, or a plug-in's algorithm"},
        {"routing", 0, "HOW", "under --sync conservative: direct (default), master, broadcast, sorted or presorted"},
        {"gvt-period", 0, "N", "slices between GVT rounds (default adaptive)"},
        {"scheduler", 0, "KIND",
         "how an LP finds its imminent node: calendar (default), tree, tree:BASE, heap, scan or standard"},
        {"memory-limit", 0, "SIZE", "of one rank, such as 512M (default its share of the machine or cgroup)"},
        {"check-rollback", 0, NULL, "undo and repeat every slice on one rank, and name the first model that differs"},
        {0}}};

const option_group emulation_options = {
    "Emulation",
    (const option[]){
        {"emulate", 0, "N",
         "run N logical processes in this one process, over a simulated network, and project their time"},
        {"latency", 0, "TIME", "of a packet (default 5us)"},
        {"jitter", 0, "TIME", "the most that is added to the latency, at random (default 2us)"},
        {"bandwidth", 0, "SIZE", "bytes a second from each LP (default 1G)"},
        {"packet-cost", 0, "TIME", "processor time for a packet, at each end (default 500ns)"},
        {"event-cost", 0, "TIME", "of one transition or event (default 50ns), or 'measured' to time each slice here"},
        {"network-seed", 0, "N", "for the jitter (default the model's seed)"},
        {0}}};

const option_group checkpoint_options = {
    "Checkpoints",
    (const option[]){{"checkpoint", 0, "DIR",
                      "write checkpoints there: at intervals, on SIGUSR1, on SIGTERM or SIGINT, and at the end"},
                     {"checkpoint-every", 0, "TIME", "of wall-clock time (default 10min)"},
                     {"checkpoint-every-virtual", 0, "TIME", "of simulated time"},
                     {"resume", 0, "DIR", "go on from the newest whole checkpoint there, on any number of ranks"},
                     {0}}};

const option_group partition_options = {
    "Partition",
    (const option[]){
        {"partition", 0, "HOW", "auto (default), strips, blocks or round-robin"},
        {"block", 0, "AxB", "cells of a node along each dimension; one number serves for all, and for atomic models"},
        {"balance", 0, "on|off",
         "move blocks and atomic models between LPs to even out the load (default on, unless a partition is named)"},
        {"balance-period", 0, "N", "GVT rounds between migrations (default when one would pay)"},
        {"round-limit", 0, "N", "zero-delay rounds at one time before the run stops as endless (default 100000)"},
        {0}}};

const char *const cancellation_names[] = {"aggressive", "lazy", NULL};
const char *const scheduler_names[] = {"calendar", "tree", "heap", "scan", "standard", NULL};
const char *const gvt_names[] = {"mattern", "barrier", NULL};
const char *const throttle_names[] = {"adaptive", "none", NULL};
const char *const routing_names[] = {"direct", "master", "broadcast", "sorted", "presorted", NULL};

enum { MOST_PROTOCOLS = 32 };

static const char *const speculation_options[] = {"state-saving", "safe-slices", "cancellation", "window", "throttle",
                                                  "gvt-period",   NULL};

static bool is_among(const char *name, const char *const *names)
{
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names;
}

/* What follows "which" in the refusal; NULL if the mode uses the option. */
static const char *why_unused(const char *name, cw_sync mode)
{
    const cw_sync_traits *sync = cw_sync_traits_of(mode);
    if (is_among(name, speculation_options) && !sync->rolls_back)
        return "never rolls back";
    if (!strcmp(name, "cancellation") && !sync->sends_antimessages)
        return "sends no antimessages";
    if (is_among(name, CW_NAMES("gvt", "routing")) && sync->single)
        return "has no other LP to agree with";
    if (!strcmp(name, "gvt") && sync->needs_lookahead)
        return "takes its safe times from promises";
    return !strcmp(name, "routing") && mode != CW_SYNC_CONSERVATIVE ? "sends all events direct; use --sync conservative"
                                                                    : NULL;
}

bool mode_uses_option(const char *mode, const char *name)
{
    for (cw_sync each = CW_SYNC_SEQUENTIAL; cw_sync_traits_of(each); each++)
        if (!strcmp(cw_sync_traits_of(each)->name, mode))
            return !why_unused(name, each);
    return true;
}

/* An option that would be ignored is refused instead. */
static bool refuse_any(const arguments *given, const char *const *names, const char *why, cw_error *error)
{
    for (; *names; names++)
        if (option_text(given, *names))
            return cw_error_set(error, "--%s means nothing %s", *names, why);
    return true;
}

static bool option_seconds(const arguments *given, const char *name, double *seconds, cw_error *error)
{
    int64_t ns = -1;
    if (!option_time(given, name, &ns, error))
        return false;
    *seconds = ns < 0 ? *seconds : (double)ns / CW_SECOND;
    return ns <= 3600 * CW_SECOND || cw_error_set(error, "--%s must be at most an hour", name);
}

static bool read_emulation(const arguments *given, cw_world *world, cw_kernel_options *kernel, cw_error *error)
{
    uint64_t lps = 0, bandwidth = UINT64_C(1) << 30;
    if (!option_integer(given, "emulate", 1, CW_MAX_EMULATED_LPS, &lps, error))
        return false;
    if (!lps)
        return refuse_any(given,
                          CW_NAMES("latency", "jitter", "bandwidth", "packet-cost", "event-cost", "network-seed"),
                          "without --emulate N", error);
    if (cw_world_size(world) > 1)
        return cw_error_set(error, "--emulate runs in one process; start it without mpiexec");
    cw_emulation *network = &kernel->emulation;
    *network = (cw_emulation){
        .lps = (uint32_t)lps, .seed = kernel->seed, .latency = 5e-6, .jitter = 2e-6, .packet_cost = 5e-7};
    const char *cost = option_text(given, "event-cost");
    const bool measured = cost && !strcmp(cost, "measured");
    network->event_cost = measured ? 0 : 5e-8;
    const bool ok = option_seconds(given, "latency", &network->latency, error) &&
                    option_seconds(given, "jitter", &network->jitter, error) &&
                    option_seconds(given, "packet-cost", &network->packet_cost, error) &&
                    (measured || option_seconds(given, "event-cost", &network->event_cost, error)) &&
                    option_bytes(given, "bandwidth", &bandwidth, error) &&
                    option_integer(given, "network-seed", 0, UINT64_MAX, &network->seed, error);
    network->bandwidth = (double)bandwidth;
    return ok && (measured || network->event_cost > 0 || cw_error_set(error, "--event-cost must be more than 0"));
}

static bool read_saving(const arguments *given, const plugins *offers, cw_kernel_options *kernel, cw_error *error)
{
    const char *name = option_text(given, "state-saving");
    int saves_safe = name != NULL;
    kernel->saving = cw_saving_named(name ? name : "mtss", offers->strategies);
    if (!option_choice(given, "safe-slices", CW_NAMES("skip", "save"), &saves_safe, error))
        return false;
    kernel->save_safe_slices = saves_safe;
    if (kernel->saving.strategy)
        return true;
    cw_error_set(error, "--state-saving: unknown strategy '%s'; choose from", name);
    const cw_strategy *const *lists[] = {cw_builtin_strategies(), offers->strategies};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        for (const cw_strategy *const *each = lists[i]; *each; each++)
            cw_error_set(error, "%s%s %s%s", error->message, each == lists[0] ? "" : ",", (*each)->name,
                         (*each)->default_parameter ? "[:N]" : "");
    return cw_error_set(error, "%s, with N from 1", error->message);
}

static bool read_scheduler(const arguments *given, cw_kernel_options *kernel, cw_error *error)
{
    enum { LARGEST_BASE = 4096 };
    const char *text = option_text(given, "scheduler");
    if (text && !strncmp(text, "tree:", 5)) {
        char *end = NULL;
        const unsigned long base = strtoul(text + 5, &end, 10);
        kernel->scheduler = CW_SCHEDULER_TREE;
        kernel->tree_base = (uint32_t)base;
        return (!*end && base >= 2 && base <= LARGEST_BASE) ||
               cw_error_set(error, "--scheduler: the base in '%s' must be from 2 to %d", text, LARGEST_BASE);
    }
    int kind = CW_SCHEDULER_CALENDAR;
    const bool ok = option_choice(given, "scheduler", scheduler_names, &kind, error);
    kernel->scheduler = (cw_scheduler_kind)kind;
    return ok;
}

/* Both kinds of plug-in begin with their name. An index past the built-in names is a plug-in's. */
static bool choose_policy(const arguments *given, const char *name, const char *const *built_in, const void *offered,
                          int *kind, const void **plugin, cw_error *error)
{
    enum { MOST_BUILT_IN = 8 };
    const char *names[MOST_BUILT_IN + MOST_OFFERS + 1] = {0};
    const char *const *const *offers = offered;
    int own = 0;
    for (; built_in[own]; own++)
        names[own] = built_in[own];
    for (int i = 0; offers[i]; i++) {
        if (!*offers[i] || is_among(*offers[i], names))
            return cw_error_set(error, "--%s: a plug-in's name '%s' is empty or taken; give it another", name,
                                *offers[i] ? *offers[i] : "");
        names[own + i] = *offers[i];
    }
    if (!option_choice(given, name, names, kind, error))
        return false;
    *plugin = *kind < own ? NULL : offers[*kind - own];
    *kind = *kind < own ? *kind : 0;
    return true;
}

static bool read_policies(const arguments *given, const plugins *offers, cw_kernel_options *kernel, cw_error *error)
{
    int gvt = 0, throttle = 0, routing = 0;
    const void *gvt_plugin = NULL, *throttle_plugin = NULL;
    const bool ok =
        choose_policy(given, "gvt", gvt_names, offers->gvts, &gvt, &gvt_plugin, error) &&
        choose_policy(given, "throttle", throttle_names, offers->throttles, &throttle, &throttle_plugin, error) &&
        option_choice(given, "routing", routing_names, &routing, error);
    kernel->gvt = (cw_gvt_kind)gvt;
    kernel->gvt_plugin = gvt_plugin;
    kernel->throttle = (cw_throttle_kind)throttle;
    kernel->throttle_plugin = throttle_plugin;
    kernel->routing = (cw_routing)routing;
    return ok;
}

static bool check_mode(const arguments *given, const settings *chosen, cw_error *error)
{
    const cw_kernel_options *kernel = &chosen->simulation.kernel;
    const cw_sync_traits *sync = cw_sync_traits_of(kernel->sync);
    if (sync->single && chosen->lps > 1)
        return cw_error_set(error, "--sync %s takes one rank, and there are %u", sync->name, chosen->lps);
    if (kernel->check_rollback && (!sync->single || kernel->emulation.lps))
        return cw_error_set(error, "--check-rollback runs sequentially: use one rank, and no --sync or --emulate");
    for (const option *each = synchronisation_options.options; each->name; each++) {
        const char *why = option_text(given, each->name) ? why_unused(each->name, kernel->sync) : NULL;
        if (why && !(kernel->check_rollback && !strcmp(each->name, "state-saving")))
            return cw_error_set(error, "--%s means nothing under --sync %s, which %s", each->name, sync->name, why);
    }
    if (kernel->blame && !sync->rolls_back)
        return cw_error_set(error,
                            "--rollback-report means nothing under --sync %s, which never rolls back; use several "
                            "ranks, or --emulate N",
                            sync->name);
    return (!kernel->throttle && !kernel->throttle_plugin) ||
           refuse_any(given, CW_NAMES("window"), "beside a --throttle other than adaptive", error);
}

/* To tune speculation is to ask for it, even on one rank. */
static cw_sync default_sync(const arguments *given, const settings *chosen)
{
    const cw_kernel_options *kernel = &chosen->simulation.kernel;
    bool tuned = option_text(given, "gvt");
    for (const char *const *name = speculation_options; *name; name++)
        tuned |= option_text(given, *name) != NULL;
    return chosen->lps > 1 || kernel->emulation.lps || (tuned && !kernel->check_rollback) ? CW_SYNC_OPTIMISTIC
                                                                                          : CW_SYNC_SEQUENTIAL;
}

static bool read_synchronisation(const arguments *given, const plugins *offers, settings *chosen, cw_error *error)
{
    cw_kernel_options *kernel = &chosen->simulation.kernel;
    kernel->check_rollback = option_text(given, "check-rollback");
    int sync = (int)default_sync(given, chosen) - 1, cancellation = CW_CANCEL_LAZY;
    uint64_t period = 0;
    const char *sync_names[MOST_PROTOCOLS + 1] = {0};
    for (int i = 0; i < MOST_PROTOCOLS && cw_sync_traits_of((cw_sync)(i + 1)); i++)
        sync_names[i] = cw_sync_traits_of((cw_sync)(i + 1))->name;
    if (!option_choice(given, "sync", sync_names, &sync, error) ||
        !option_choice(given, "cancellation", cancellation_names, &cancellation, error) ||
        !option_integer(given, "gvt-period", 1, UINT32_MAX, &period, error) ||
        !option_interval(given, "window", &kernel->window, error) ||
        !option_bytes(given, "memory-limit", &kernel->memory_limit, error) ||
        !read_saving(given, offers, kernel, error) || !read_scheduler(given, kernel, error) ||
        !read_policies(given, offers, kernel, error))
        return false;
    kernel->sync = (cw_sync)(sync + 1);
    kernel->cancellation =
        cw_sync_traits_of(kernel->sync)->sends_antimessages ? (cw_cancellation)cancellation : CW_CANCEL_AGGRESSIVE;
    kernel->gvt_period = (uint32_t)period;
    return check_mode(given, chosen, error);
}

static bool read_block(const char *text, cw_simulation_options *simulation, cw_error *error)
{
    const char *rest = text;
    for (uint32_t d = 0; text && d < CW_MAX_DIMENSIONS; d++) {
        char *end = NULL;
        const unsigned long size = strtoul(rest, &end, 10);
        if (size < 1 || size > INT32_MAX || (*end && (*end != 'x' || d + 1 == CW_MAX_DIMENSIONS)))
            return cw_error_set(error, "--block: '%s' is not a size such as 64 or 64x256", text);
        simulation->block[d] = (uint32_t)size;
        rest = *end ? end + 1 : rest;
    }
    if (text && rest == text)
        simulation->atomics_per_node = simulation->block[0];
    return true;
}

static bool read_balance(const arguments *given, cw_kernel_options *kernel, cw_error *error)
{
    int balance = option_text(given, "balance-period") ? 0 : -1;
    uint64_t period = 0;
    if (!option_choice(given, "balance", CW_NAMES("on", "off"), &balance, error) ||
        !option_integer(given, "balance-period", 1, UINT32_MAX, &period, error))
        return false;
    kernel->balance = (cw_balance)(CW_BALANCE_ON + balance);
    kernel->balance_period = (uint32_t)period;
    return kernel->balance != CW_BALANCE_OFF ||
           refuse_any(given, CW_NAMES("balance-period"), "with --balance off", error);
}

static bool read_partition(const arguments *given, cw_simulation_options *simulation, cw_error *error)
{
    int partition = CW_PARTITION_AUTO;
    uint64_t rounds = 0;
    const bool ok =
        option_choice(given, "partition", CW_NAMES("auto", "strips", "blocks", "round-robin"), &partition, error) &&
        option_integer(given, "round-limit", 1, 1000000000, &rounds, error) &&
        read_balance(given, &simulation->kernel, error) && read_block(option_text(given, "block"), simulation, error);
    simulation->partition = (cw_partition)partition;
    simulation->round_limit = (uint32_t)rounds;
    return ok;
}

static bool read_checkpoints(const arguments *given, settings *chosen, cw_error *error)
{
    chosen->checkpoint = option_text(given, "checkpoint");
    chosen->resume = option_text(given, "resume");
    chosen->accepts_new_plugins = option_text(given, "accept-new-plugins");
    chosen->checkpoint_wall_ns = chosen->checkpoint_virtual_ns = chosen->wall_limit_ns = CW_NEVER;
    if (!option_interval(given, "wall-limit", &chosen->wall_limit_ns, error))
        return false;
    if (!chosen->checkpoint)
        return refuse_any(given, CW_NAMES("checkpoint-every", "checkpoint-every-virtual"), "without --checkpoint DIR",
                          error);
    if (!option_text(given, "checkpoint-every-virtual"))
        chosen->checkpoint_wall_ns = 600 * CW_SECOND;
    return option_interval(given, "checkpoint-every", &chosen->checkpoint_wall_ns, error) &&
           option_interval(given, "checkpoint-every-virtual", &chosen->checkpoint_virtual_ns, error);
}

bool settings_read(const arguments *given, cw_world *world, const plugins *offers, settings *chosen, cw_error *error)
{
    *chosen = (settings){.stats = option_text(given, "stats"),
                         .trace = option_text(given, "trace"),
                         .rollback_report = option_text(given, "rollback-report"),
                         .prints_digest = option_text(given, "digest"),
                         .quiet = option_text(given, "quiet"),
                         .progress = option_text(given, "progress")};
    cw_kernel_options *kernel = &chosen->simulation.kernel;
    kernel->profile = option_text(given, "profile");
    kernel->trace = chosen->trace;
    kernel->blame = chosen->rollback_report;
    kernel->critical_path = option_text(given, "critical-path");
    if (!option_integer(given, "seed", 0, UINT64_MAX, &kernel->seed, error) ||
        !read_emulation(given, world, kernel, error))
        return false;
    chosen->lps = kernel->emulation.lps ? kernel->emulation.lps : cw_world_size(world);
    if (!read_synchronisation(given, offers, chosen, error) || !read_partition(given, &chosen->simulation, error) ||
        !read_checkpoints(given, chosen, error))
        return false;
    /* Real ranks learn from the profile how much of their time was useful. */
    kernel->profile |= kernel->critical_path && cw_world_size(world) > 1;
    chosen->simulation.digest = chosen->prints_digest || chosen->stats || chosen->checkpoint || chosen->resume;
    return true;
}
