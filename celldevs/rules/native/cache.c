#include "celldevs/rules/native/cache.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* The key follows, and then the object. */
typedef struct {
    char format[16];
    uint64_t key_size, object_size, object_hash;
} entry_header;

static entry_header header_for(const cw_buffer *key, const void *object, size_t size)
{
    return (entry_header){"cellwarp rules 1", key->size, size, cw_hash_bytes(0, object, size)};
}

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static bool choose_folder(cw_path *folder, cw_error *error)
{
    const char *chosen = setting("CELLWARP_CACHE"), *caches = setting("XDG_CACHE_HOME"), *home = setting("HOME");
    if (chosen)
        *folder = cw_path_join(chosen, "");
    else if (caches && *caches == '/')
        *folder = cw_path_join(caches, "cellwarp/");
    else if (home)
        *folder = cw_path_join(home, ".cache/cellwarp/");
    else
        return cw_error_set(error, "there is no folder for the rule cache: set CELLWARP_CACHE or HOME");
    return true;
}

/* Makes every folder whose name a slash ends. Another job may be doing the same. */
static bool make_folders(cw_path path)
{
    for (char *slash = path.text; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (access(path.text, F_OK) && mkdir(path.text, S_IRWXU) && errno != EEXIST)
            return false;
        *slash = '/';
    }
    return true;
}

static bool is_private(const struct stat *status)
{
    return status->st_uid == geteuid() && !(status->st_mode & (S_IWGRP | S_IWOTH));
}

bool cw_cache_open(cw_path *cache, cw_error *error)
{
    cw_path folder;
    struct stat status;
    if (!choose_folder(&folder, error))
        return false;
    if (!make_folders(folder) || !realpath(folder.text, cache->text) || stat(cache->text, &status))
        return cw_error_set(error,
                            "cannot use the rule cache %s: %s; set CELLWARP_CACHE to a folder that you can write",
                            folder.text, strerror(errno));
    if (!is_private(&status))
        return cw_error_set(error,
                            "the rule cache %s is not private, as another user owns it or may write to it; "
                            "run 'chmod go-w' on it, or set CELLWARP_CACHE to a folder of your own",
                            cache->text);
    return true;
}

static cw_path path_of(const cw_path *cache, const cw_buffer *key, const char *extension)
{
    char name[32];
    snprintf(name, sizeof name, "%016" PRIx64 ".%s", cw_hash_bytes(0, key->data, key->size), extension);
    return cw_path_join(cache->text, name);
}

static bool unpack(const cw_buffer *entry, const cw_buffer *key, cw_buffer *object)
{
    const size_t start = sizeof(entry_header) + key->size;
    if (entry->size <= start)
        return false;
    const char *bytes = entry->data;
    const entry_header expected = header_for(key, bytes + start, entry->size - start);
    return !memcmp(bytes, &expected, sizeof expected) && !memcmp(bytes + sizeof expected, key->data, key->size) &&
           cw_buffer_append(object, bytes + start, entry->size - start);
}

bool cw_cache_find(const cw_path *cache, const cw_buffer *key, cw_buffer *object)
{
    const cw_path path = path_of(cache, key, "rules");
    struct stat status;
    cw_buffer entry = {0};
    const bool found = !lstat(path.text, &status) && S_ISREG(status.st_mode) && is_private(&status) &&
                       cw_file_slurp(path.text, &entry) && unpack(&entry, key, object);
    cw_buffer_release(&entry);
    return found;
}

bool cw_cache_store(const cw_path *cache, const cw_path *draft, const cw_buffer *key, const cw_buffer *object)
{
    const entry_header header = header_for(key, object->data, object->size);
    const cw_path path = path_of(cache, key, "rules");
    cw_buffer entry = {0};
    const bool stored = cw_buffer_append(&entry, &header, sizeof header) &&
                        cw_buffer_append(&entry, key->data, key->size) &&
                        cw_buffer_append(&entry, object->data, object->size) && cw_file_create(draft->text, &entry) &&
                        !rename(draft->text, path.text);
    cw_buffer_release(&entry);
    return stored;
}

/* The lock only saves work, so a file system without locks, or a holder that is stuck, is no reason to stop. */
int cw_cache_lock(const cw_path *cache, const cw_buffer *key)
{
    enum { PATIENCE_SECONDS = 30, NAP_NS = 10000000 };
    const int lock = open(path_of(cache, key, "lock").text, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
    const double began = cw_wall_clock();
    while (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK &&
           cw_wall_clock() - began < PATIENCE_SECONDS)
        nanosleep(&(struct timespec){.tv_nsec = NAP_NS}, NULL);
    return lock;
}

void cw_cache_unlock(const cw_path *cache, const cw_buffer *key, int lock)
{
    if (lock < 0)
        return;
    unlink(path_of(cache, key, "lock").text);
    close(lock);
}
