/* Writing a checkpoint: the ranks' parts, then the manifest, then the rename that makes it whole. */
#include <stdlib.h>

#include "kernel/checkpoint/checkpoint.h"
#include "kernel/checkpoint/folder.h"
#include "kernel/checkpoint/part.h"
#include "kernel/lp/nonspeculative.h"

uint64_t cw_checkpoint_identity(const cw_kernel *kernel, uint64_t identity)
{
    const uint64_t facts[] = {identity, kernel->options.seed};
    return cw_hash_bytes(0, facts, sizeof facts);
}

/* A checkpoint that cannot be read has no owner to protect, unless a later format is the reason. */
static bool is_foreign(const char *folder, uint64_t number, uint64_t identity)
{
    char path[PATH_MAX];
    cw_manifest manifest = {0};
    cw_error ignored;
    const bool read =
        cw_checkpoint_path(path, folder, number, false) && cw_manifest_read(NULL, path, &manifest, &ignored);
    cw_buffer_release(&manifest.bytes);
    return read ? manifest.head.identity != identity : manifest.is_newer;
}

/* Writing checkpoints removes older ones, so a folder must hold none but this run's own. */
static bool claim_folder(const cw_kernel *kernel, const char *folder, uint64_t identity, cw_error *error)
{
    const uint64_t newest = cw_newest_checkpoint(folder, UINT64_MAX);
    if (!newest || cw_own_folder_find(&kernel->own_folders, folder))
        return cw_make_folder(folder, error);
    if (is_foreign(folder, newest, cw_checkpoint_identity(kernel, identity)))
        return cw_error_set(error, "%s holds checkpoints of another model, seed or version; choose another folder",
                            folder);
    return cw_error_set(
        error, "%s holds the checkpoints of an earlier run; resume from them, remove them, or choose another folder",
        folder);
}

bool cw_kernel_can_checkpoint(cw_kernel *kernel, const char *folder, uint64_t identity, cw_error *error)
{
    if (cw_has_nonspeculative(kernel))
        return cw_error_set(error, "a checkpoint cannot hold an object that never speculates, whose state may be in "
                                   "pointers, statics and open files");
    return cw_world_agree(kernel->world, cw_world_rank(kernel->world) || claim_folder(kernel, folder, identity, error),
                          error);
}

/* The one that this run last wrote or resumed from stays, as a fall-back that is known to be good. */
static void remove_old(const cw_kernel *kernel, const char *folder, uint64_t identity)
{
    const cw_own_folder *own = cw_own_folder_find(&kernel->own_folders, folder);
    for (uint64_t number = own ? own->last_used : 0; (number = cw_newest_checkpoint(folder, number));) {
        char path[PATH_MAX];
        if (!is_foreign(folder, number, identity) && cw_checkpoint_path(path, folder, number, false))
            cw_remove_checkpoint(path);
    }
}

static bool write_parts(cw_kernel *kernel, const char *path, cw_manifest *manifest, cw_error *error)
{
    cw_world *world = kernel->world;
    cw_part_summary mine, *all = calloc(cw_world_size(world), sizeof *all);
    bool ok = cw_world_agree(
        world, all ? cw_part_write(kernel, path, &mine, error) : cw_error_set(error, "out of memory"), error);
    if (ok) {
        cw_world_gather(world, &mine, sizeof mine, all);
        manifest->parts = all;
        ok = cw_world_rank(world) || cw_manifest_write(path, manifest, error);
    }
    free(all);
    return ok;
}

/* Collective. */
static int64_t reached_ns(const cw_kernel *kernel)
{
    int64_t latest = 0;
    for (uint32_t i = 0; i < kernel->hosted; i++)
        cw_keep_later(&latest, &kernel->lps[i].reached_ns);
    cw_world_fold(kernel->world, &latest, &(int64_t){0}, sizeof latest, cw_keep_later);
    return latest;
}

bool cw_kernel_checkpoint(cw_kernel *kernel, const char *folder, uint64_t identity, const void *note, size_t note_size,
                          cw_error *error)
{
    cw_world *world = kernel->world;
    const bool leads = cw_world_rank(world) == 0;
    if (!kernel->started || kernel->broken)
        return cw_error_set(error, "a checkpoint can be written only after a run that did not fail");
    if (!cw_kernel_can_checkpoint(kernel, folder, identity, error))
        return false;
    uint64_t number = leads ? cw_newest_checkpoint(folder, UINT64_MAX) + 1 : 0;
    cw_world_broadcast(world, &number, sizeof number);
    char path[PATH_MAX];
    if (!cw_checkpoint_path(path, folder, number, true))
        return cw_error_set(error, "the path %s is too long", folder);
    if (leads)
        cw_remove_checkpoint(path);
    const cw_time next = kernel->lps->gvt.next;
    cw_manifest manifest = {.head = {.identity = cw_checkpoint_identity(kernel, identity),
                                     .objects = cw_kernel_object_count(kernel),
                                     .reached_ns = reached_ns(kernel),
                                     .ns = next.ns,
                                     .step = next.step,
                                     .parts = cw_world_size(world),
                                     .note_size = note_size},
                            .note = note,
                            .legacy_rules = kernel->legacy_rules};
    bool ok = cw_world_agree(world, !leads || cw_make_folder(path, error), error) &&
              write_parts(kernel, path, &manifest, error) && (!leads || cw_publish_checkpoint(folder, number, error));
    if (leads && ok) {
        remove_old(kernel, folder, manifest.head.identity);
        ok = cw_own_folder_note(&kernel->own_folders, folder, number) || cw_error_set(error, "out of memory");
    } else if (leads) {
        cw_remove_checkpoint(path);
    }
    return cw_world_agree(world, ok, error);
}
