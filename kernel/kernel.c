/* Creating a kernel and giving it objects. */
#include <math.h>
#include <stdlib.h>

#include "kernel/commit/critical_path.h"
#include "kernel/lp/directory.h"
#include "kernel/sync/policies.h"
#include "kernel/transport/emulated.h"

#define MEBIBYTE 0x1p20
/* The rest is left to the system and the page cache. */
#define USABLE_SHARE_OF_HOST 0.9

static bool check_policies(const cw_kernel *kernel, cw_error *error)
{
    const cw_kernel_options *options = &kernel->options;
    const cw_gvt_plugin *gvt = options->gvt_plugin;
    if (!kernel->gvt_algorithm || !kernel->throttle || (options->routing && !kernel->router))
        return cw_error_set(error, "there is no GVT algorithm, throttle or routing scheme of that number");
    if (gvt && !(gvt->name && gvt->sent && gvt->received && gvt->contribute && gvt->conclude))
        return cw_error_set(error, "the GVT algorithm '%s' needs `sent`, `received`, `contribute` and `conclude`",
                            gvt->name ? gvt->name : "");
    if (options->throttle_plugin && !options->throttle_plugin->window)
        return cw_error_set(error, "the throttle '%s' needs a `window` function",
                            options->throttle_plugin->name ? options->throttle_plugin->name : "");
    if (options->window && kernel->throttle != &cw_adaptive_throttle)
        return cw_error_set(error, "a fixed window is a setting of the adaptive throttle");
    if (kernel->router && options->sync != CW_SYNC_CONSERVATIVE)
        return cw_error_set(error, "only a conservative run can choose a routing scheme");
    if (kernel->gvt_algorithm->halts && kernel->protocol->traits.needs_lookahead)
        return cw_error_set(error, "null messages cannot pass an LP that waits at a barrier for GVT");
    return true;
}

static bool check_options(const cw_kernel *kernel, cw_error *error)
{
    const cw_kernel_options *options = &kernel->options;
    if (cw_kernel_emulates(kernel) && cw_world_size(kernel->world) > 1)
        return cw_error_set(error, "emulation runs in one process; start it without mpiexec");
    if (options->emulation.lps > CW_MAX_EMULATED_LPS)
        return cw_error_set(error, "at most %d logical processes can be emulated", CW_MAX_EMULATED_LPS);
    if (!kernel->protocol)
        return cw_error_set(error, "there is no synchronisation protocol of the number %d", (int)options->sync);
    const cw_sync_traits *traits = &kernel->protocol->traits;
    if (traits->single && kernel->lp_count > 1)
        return cw_error_set(error, "a %s run takes one logical process, and there are %u", traits->name,
                            kernel->lp_count);
    if (options->check_rollback && !traits->single)
        return cw_error_set(error, "the rollback check runs sequentially, on one rank");
    if (options->cancellation == CW_CANCEL_LAZY && traits->rolls_back && !traits->sends_antimessages)
        return cw_error_set(error, "the %s algorithm sends no antimessages, so it cannot cancel lazily", traits->name);
    if (options->tree_base == 1 || options->window < 0)
        return cw_error_set(error, "the tree's base must be 2 or more, and the window cannot be negative");
    return check_policies(kernel, error);
}

static void fill_defaults(cw_kernel *kernel)
{
    cw_kernel_options *options = &kernel->options;
    const bool emulates = cw_kernel_emulates(kernel);
    kernel->lp_count = emulates ? options->emulation.lps : cw_world_size(kernel->world);
    kernel->first_lp = cw_world_rank(kernel->world);
    if (options->sync == CW_SYNC_DEFAULT)
        options->sync = kernel->lp_count > 1 ? CW_SYNC_OPTIMISTIC : CW_SYNC_SEQUENTIAL;
    kernel->protocol = cw_protocol_of(options->sync);
    kernel->gvt_algorithm = options->gvt_plugin ? &cw_plugin_gvt : cw_gvt_algorithm_of(options->gvt);
    kernel->throttle = options->throttle_plugin ? &cw_plugin_throttle : cw_throttle_of(options->throttle);
    kernel->router = cw_router_of(options->routing);
    kernel->balancer = options->balance == CW_BALANCE_OFF ? NULL : &cw_activity_balancer;
    if (!options->saving.strategy)
        options->saving = cw_saving_named("mtss", NULL);
    if (!options->memory_limit)
        options->memory_limit =
            (uint64_t)(USABLE_SHARE_OF_HOST * (double)cw_host_memory_bytes() / cw_world_host_size(kernel->world));
}

static bool create_parts(cw_kernel *kernel, cw_error *error)
{
    const uint32_t hosted = cw_kernel_emulates(kernel) ? kernel->lp_count : 1;
    kernel->lps = calloc(hosted, sizeof *kernel->lps);
    if (!kernel->lps)
        return cw_error_set(error, "out of memory");
    for (; kernel->hosted < hosted; kernel->hosted++) {
        kernel->lps[kernel->hosted].kernel = kernel;
        kernel->lps[kernel->hosted].id = kernel->first_lp + kernel->hosted;
    }
    if (hosted == 1)
        cw_pool_start_large(&kernel->lps->pool);
    return true;
}

static bool open_transport(cw_kernel *kernel, cw_error *error)
{
    kernel->transport = cw_world_size(kernel->world) > 1
                            ? cw_mpi_transport_open(kernel->world, error)
                            : cw_emulated_open(&kernel->options.emulation, kernel->hosted, error);
    return kernel->transport;
}

cw_kernel *cw_kernel_create(cw_world *world, const cw_kernel_options *options, cw_error *error)
{
    cw_kernel *kernel = calloc(1, sizeof *kernel);
    if (kernel) {
        kernel->world = world;
        kernel->options = options ? *options : (cw_kernel_options){0};
        fill_defaults(kernel);
    }
    const bool ok =
        kernel ? check_options(kernel, error) && create_parts(kernel, error) : cw_error_set(error, "out of memory");
    if (cw_world_agree(world, ok, error) && open_transport(kernel, error))
        return kernel;
    cw_kernel_destroy(kernel);
    return NULL;
}

void cw_kernel_destroy(cw_kernel *kernel)
{
    if (!kernel)
        return;
    if (kernel->transport)
        kernel->transport->close(kernel->transport);
    for (uint32_t i = 0; i < kernel->hosted; i++)
        cw_lp_release(&kernel->lps[i]);
    cw_buffer_release(&kernel->journal.records);
    cw_buffer_release(&kernel->journal.runs);
    cw_release_critical_path(kernel);
    cw_buffer_release(&kernel->added);
    cw_id_map_release(&kernel->members);
    cw_id_map_release(&kernel->nonspeculative);
    cw_buffer_release(&kernel->own_folders);
    free(kernel->lps);
    free(kernel);
}

uint32_t cw_kernel_lp_count(const cw_kernel *kernel)
{
    return kernel->lp_count;
}

bool cw_kernel_hosts(const cw_kernel *kernel, uint32_t lp)
{
    return lp - kernel->first_lp < kernel->hosted;
}

bool cw_kernel_can_hold(cw_kernel *kernel, double bytes, cw_error *error)
{
    const double needed = bytes + (double)cw_resident_bytes(), limit = (double)kernel->options.memory_limit;
    if (needed > limit)
        cw_error_set(error,
                     "the model is too large for memory: rank %u needs at least %.0f MiB and may use %.0f MiB; use "
                     "more ranks on more hosts, or raise --memory-limit",
                     kernel->first_lp, ceil(needed / MEBIBYTE), floor(limit / MEBIBYTE));
    return cw_world_agree(kernel->world, needed <= limit, error);
}

bool cw_kernel_add(cw_kernel *kernel, const cw_object_type *type, uint32_t lp, void *user, cw_error *error)
{
    if (kernel->prepared || cw_kernel_object_count(kernel) == UINT32_MAX)
        return cw_error_set(error, "objects are added before the first run, and number under 2^32");
    if (lp >= kernel->lp_count || !type->handle)
        return cw_error_set(error, "an object needs a `handle` function and an LP from 0 to %u", kernel->lp_count - 1);
    cw_id_slot address = {cw_kernel_object_count(kernel) + 1, lp, NULL};
    const bool ok =
        !cw_kernel_hosts(kernel, lp) || cw_host_object(&kernel->lps[lp - kernel->first_lp], &address, type, user);
    return (ok && cw_buffer_append(&kernel->added, &address, sizeof address)) || cw_error_set(error, "out of memory");
}

bool cw_kernel_forbid_speculation(cw_kernel *kernel, cw_object_id id, cw_error *error)
{
    if (kernel->prepared || id == UINT32_MAX)
        return cw_error_set(error, "speculation is forbidden to an object's id, and before the first run");
    return cw_id_map_claim(&kernel->nonspeculative, id) || cw_error_set(error, "out of memory");
}

void cw_kernel_promise_lookahead(cw_kernel *kernel, int64_t ns)
{
    if (!kernel->started && ns >= 0)
        kernel->lookahead = ns;
}

const void *cw_kernel_state(const cw_kernel *kernel, cw_object_id object)
{
    const cw_object *found = object < cw_kernel_object_count(kernel) ? cw_find_object(kernel, object) : NULL;
    return found ? found->state : NULL;
}
