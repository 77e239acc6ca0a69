#include "cli/plugins.h"

#include <cellwarp/models.h>

#include <dlfcn.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>

const option_group plugin_options = {
    "Plug-ins",
    (const option[]){
        {"plugin", 0, "FILE.so",
         "load state-saving strategies, GVT algorithms, throttles, atomic models or cell models; repeatable"},
        {0}}};

/* Both lists are NULL-ended arrays of pointers to structures, which C gives one representation. */
static bool append_offers(void *list, const void *more, cw_error *error)
{
    const struct offer **slots = list;
    size_t count = 0;
    while (slots[count])
        count++;
    for (const struct offer *const *offer = more; offer && *offer; offer++) {
        if (count == MOST_OFFERS)
            return cw_error_set(error, "the plug-ins offer more than %d models or strategies", MOST_OFFERS);
        slots[count++] = *offer;
    }
    return true;
}

/* Before version 3 of the ABI, the binding and the type ended sooner. */
static void widen_atomic(plugins *offers, size_t index, uint32_t abi)
{
    widened_atomic *copy = &offers->widened[index];
    memcpy(&copy->binding, offers->atomics[index], offsetof(cw_atomic_binding, instantiate));
    memcpy(&copy->type, copy->binding.type,
           abi == 1 ? offsetof(cw_atomic_type, lookahead) : offsetof(cw_atomic_type, never_speculates));
    copy->binding.type = &copy->type;
    offers->atomics[index] = &copy->binding;
}

/* In version 1 of the ABI, cw_cell_binding ended before `report`. */
static void widen_cell(plugins *offers, size_t index)
{
    memcpy(&offers->widened_cells[index], offers->cells[index], offsetof(cw_cell_binding, report));
    offers->cells[index] = &offers->widened_cells[index];
}

static bool note_hash(const char *path, plugins *offers, cw_error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return cw_error_set(error, "cannot read the plug-in %s: %s", path, strerror(errno));
    uint64_t hash = 0;
    char piece[4096];
    for (size_t size; (size = fread(piece, 1, sizeof piece, file));)
        hash = cw_hash_bytes(hash, piece, size);
    fclose(file);
    offers->hashes[offers->hash_count++] = hash;
    return true;
}

static bool append_found_atomics(const char *path, void *library, plugins *offers, cw_error *error)
{
    __typeof__(cw_plugin_find_atomics) *find = (__typeof__(find))dlsym(library, "cw_plugin_find_atomics");
    const cw_atomic_binding *const *found = find ? find(error) : NULL;
    if (find && !found)
        return cw_error_set(error, "the plug-in %s cannot list its models: %s", path, error->message);
    if (!append_offers(offers->atomics, found, error))
        return false;
    if (found && *found)
        offers->stateful[offers->stateful_count++] = library;
    return true;
}

static bool load_plugin(const char *path, plugins *offers, cw_error *error)
{
    /* Without a slash, dlopen would search the system's libraries instead. */
    char file[PATH_MAX];
    snprintf(file, sizeof file, "%s%s", strchr(path, '/') ? "" : "./", path);
    /* Bound now, as a function found missing in mid-run would end the process. */
    void *bound = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    if (!bound)
        cw_error_set(error, "cannot load the plug-in %s: %s", path, dlerror());
    /* A plug-in of another version is better refused for that than for a missing function. */
    void *library = bound ? bound : dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return false;
    const uint32_t *abi = dlsym(library, "cw_plugin_abi");
    if (!abi)
        return cw_error_set(error, "%s is not a cellwarp plug-in: its source needs the line 'CW_PLUGIN;'", path);
    if (*abi < 1 || *abi > CW_ABI_VERSION)
        return cw_error_set(error,
                            "the plug-in %s was built for ABI version %" PRIu32 ", and this cellwarp has %d; "
                            "rebuild it against this version's headers",
                            path, *abi, CW_ABI_VERSION);
    size_t first = 0, first_cell = 0;
    while (offers->atomics[first])
        first++;
    while (offers->cells[first_cell])
        first_cell++;
    const bool ok = bound && append_offers(offers->strategies, dlsym(library, "cw_plugin_strategies"), error) &&
                    append_offers(offers->gvts, dlsym(library, "cw_plugin_gvts"), error) &&
                    append_offers(offers->throttles, dlsym(library, "cw_plugin_throttles"), error) &&
                    append_offers(offers->atomics, dlsym(library, "cw_plugin_atomics"), error) &&
                    append_found_atomics(path, library, offers, error) &&
                    append_offers(offers->cells, dlsym(library, "cw_plugin_cells"), error);
    for (size_t i = first; *abi < 3 && offers->atomics[i]; i++)
        widen_atomic(offers, i, *abi);
    for (size_t i = first_cell; *abi == 1 && offers->cells[i]; i++)
        widen_cell(offers, i);
    return ok && (!(offers->atomics[first] || offers->cells[first_cell]) || note_hash(file, offers, error));
}

bool plugins_load(const arguments *given, cw_world *world, plugins *offers, cw_error *error)
{
    *offers = (plugins){0};
    bool ok = true;
    for (size_t i = 0; ok && option_nth(given, "plugin", i); i++)
        ok = load_plugin(option_nth(given, "plugin", i), offers, error);
    ok = ok && append_offers(offers->atomics, cw_builtin_atomics(), error) &&
         append_offers(offers->cells, cw_builtin_cells(), error);
    return cw_world_agree(world, ok, error);
}

static bool unload_stateful(plugins *offers, cw_error *error)
{
    const void *marks[MOST_OFFERS];
    const size_t count = offers->stateful_count;
    for (size_t i = 0; i < count; i++) {
        marks[i] = dlsym(offers->stateful[count - 1 - i], "cw_plugin_abi");
        dlclose(offers->stateful[count - 1 - i]);
    }
    offers->stateful_count = 0;
    Dl_info still;
    for (size_t i = 0; i < count; i++)
        if (dladdr(marks[i], &still))
            return cw_error_set(error, "the plug-in %s cannot be unloaded, so one run's statics would reach the next",
                                still.dli_fname);
    return true;
}

bool plugins_reload(const arguments *given, cw_world *world, plugins *offers, cw_error *error)
{
    const uint64_t before = cw_hash_bytes(0, offers->hashes, sizeof offers->hashes);
    return cw_world_agree(world, unload_stateful(offers, error), error) && plugins_load(given, world, offers, error) &&
           cw_world_agree(world,
                          cw_hash_bytes(0, offers->hashes, sizeof offers->hashes) == before ||
                              cw_error_set(error, "a plug-in has been rebuilt since it was first loaded"),
                          error);
}
