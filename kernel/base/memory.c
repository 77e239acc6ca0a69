#include "kernel/base/memory.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* The number that follows `label` at the start of a line, or 0. */
static uint64_t read_number(const char *path, const char *label)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return 0;
    uint64_t number = 0;
    for (char line[256]; !number && fgets(line, sizeof line, file);)
        if (!strncmp(line, label, strlen(label)))
            number = strtoull(line + strlen(label), NULL, 10);
    fclose(file);
    return number;
}

uint64_t cw_peak_resident_bytes(void)
{
    /* getrusage also counts what the parent held when it forked, so it comes second. */
    const uint64_t kibibytes = read_number("/proc/self/status", "VmHWM:");
    struct rusage usage = {0};
    if (!kibibytes)
        getrusage(RUSAGE_SELF, &usage);
    return 1024 * (kibibytes ? kibibytes : (uint64_t)usage.ru_maxrss);
}

/* This is asked all through a run, so it reads the short file that has it second, in pages. */
uint64_t cw_resident_bytes(void)
{
    char text[128] = "";
    const int descriptor = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    const bool known = descriptor >= 0 && read(descriptor, text, sizeof text - 1) > 0 && strchr(text, ' ');
    if (descriptor >= 0)
        close(descriptor);
    return known ? strtoull(strchr(text, ' '), NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE) : cw_peak_resident_bytes();
}

/* A limit on any ancestor of the group binds too. */
static uint64_t least_limit(uint64_t least, const char *mount, char *group, const char *file)
{
    for (;;) {
        char path[PATH_MAX + 64];
        snprintf(path, sizeof path, "%s%s/%s", mount, group, file);
        const uint64_t limit = read_number(path, "");
        least = limit && limit < least ? limit : least;
        char *slash = strrchr(group, '/');
        if (!slash)
            return least;
        *slash = '\0';
    }
}

uint64_t cw_host_memory_bytes(void)
{
    uint64_t least = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    FILE *groups = fopen("/proc/self/cgroup", "r");
    if (!groups)
        return least;
    for (char line[PATH_MAX]; fgets(line, sizeof line, groups);) {
        line[strcspn(line, "\n")] = '\0';
        char *version_one = strstr(line, ":memory:");
        if (!strncmp(line, "0::", 3))
            least = least_limit(least, "/sys/fs/cgroup", line + 3, "memory.max");
        else if (version_one)
            least = least_limit(least, "/sys/fs/cgroup/memory", version_one + 8, "memory.limit_in_bytes");
    }
    fclose(groups);
    return least;
}

/* This helps with an allocator that keeps freed pages for a while, as jemalloc does. */
void cw_touch_heap(size_t bytes)
{
    enum { PIECE = 64 << 10, PAGE = 4096 };
    void *pieces = NULL;
    for (void *piece; bytes >= PIECE && (piece = malloc(PIECE)); bytes -= PIECE) {
        for (size_t at = PAGE; at < PIECE; at += PAGE)
            ((volatile char *)piece)[at] = 0;
        memcpy(piece, &pieces, sizeof pieces);
        pieces = piece;
    }
    for (void *next; pieces; pieces = next) {
        memcpy(&next, pieces, sizeof next);
        free(pieces);
    }
}
