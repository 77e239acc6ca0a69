#include "cli/sweep/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

enum { FORMAT = 1 };

typedef struct {
    char mark[16];
    uint64_t format, identity;
} file_head;

/* A result without its map follows. */
typedef struct {
    uint64_t size, hash;
} record_head;

static const char *path_of(const sweep_journal *self, const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s", self->folder, name);
    return path;
}

static bool refuse(const sweep_journal *self, cw_error *error)
{
    return cw_error_set(error, "cannot keep the sweep's progress in %s: %s", self->folder, strerror(errno));
}

static uint64_t offset_of(const sweep_journal *self, uint64_t member)
{
    uint64_t offset = 0;
    return pread(self->index, &offset, sizeof offset, (off_t)(member * sizeof offset)) == sizeof offset ? offset : 0;
}

bool journal_has(const sweep_journal *self, uint64_t member)
{
    return offset_of(self, member);
}

/* The record lies at the end of what is known of the file. */
static bool enter(sweep_journal *self, uint64_t member, uint64_t size)
{
    const bool is_new = !journal_has(self, member);
    if (pwrite(self->index, &self->size, sizeof self->size, (off_t)(member * sizeof self->size)) != sizeof self->size)
        return false;
    self->finished += is_new;
    self->size += sizeof(record_head) + size;
    return true;
}

static bool read_record(sweep_journal *self, uint64_t offset, uint64_t end, member_result *result)
{
    record_head head;
    return pread(self->file, &head, sizeof head, (off_t)offset) == sizeof head && head.size < end - offset &&
           cw_buffer_resize(&self->record, head.size) &&
           pread(self->file, self->record.data, head.size, (off_t)(offset + sizeof head)) == (ssize_t)head.size &&
           cw_hash_bytes(0, self->record.data, head.size) == head.hash && result_unpack(&self->record, result) &&
           result->head.member < self->members;
}

/* A record that a crash cut short is dropped, with any after it, and those members run again. */
static bool take_up(sweep_journal *self, uint64_t end, cw_error *error)
{
    for (member_result result; read_record(self, self->size, end, &result);)
        if (!enter(self, result.head.member, self->record.size))
            return refuse(self, error);
    return ftruncate(self->file, (off_t)self->size) == 0 || refuse(self, error);
}

static bool begin(sweep_journal *self, uint64_t identity, cw_error *error)
{
    const file_head wanted = {"cellwarp sweep\n", FORMAT, identity};
    file_head found = wanted;
    struct stat status;
    if (fstat(self->file, &status) != 0 || pread(self->file, &found, sizeof found, 0) < 0)
        return refuse(self, error);
    self->size = sizeof wanted;
    if (memcmp(found.mark, wanted.mark, sizeof wanted.mark) != 0 || found.format != FORMAT)
        return cw_error_set(error,
                            "%s holds something other than a sweep of this release; name another folder with "
                            "--checkpoint",
                            self->folder);
    if ((uint64_t)status.st_size <= sizeof wanted)
        return pwrite(self->file, &wanted, sizeof wanted, 0) == sizeof wanted || refuse(self, error);
    if (found.identity != identity)
        return cw_error_set(error,
                            "%s holds the finished members of a sweep with other options or other files. Repeat that "
                            "sweep as it was to finish it, or remove the folder to start this one",
                            self->folder);
    return take_up(self, (uint64_t)status.st_size, error);
}

bool journal_open(sweep_journal *self, const char *folder, uint64_t identity, uint64_t members, bool must_exist,
                  cw_error *error)
{
    char path[PATH_MAX];
    *self = (sweep_journal){folder, .file = -1, .index = -1, .members = members};
    if (must_exist && access(path_of(self, "members", path), F_OK) != 0)
        return cw_error_set(error, "there is no sweep to resume in %s", folder);
    if ((mkdir(folder, ACCESSPERMS) != 0 && errno != EEXIST) ||
        (self->file = open(path_of(self, "members", path), O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE)) < 0)
        return refuse(self, error);
    if (flock(self->file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return cw_error_set(error, "another sweep is at work in %s", folder);
    path_of(self, "index-XXXXXX", path);
    if ((self->index = mkostemp(path, O_CLOEXEC)) < 0)
        return refuse(self, error);
    unlink(path);
    return begin(self, identity, error);
}

void journal_close(sweep_journal *self, bool removes)
{
    char path[PATH_MAX];
    if (!self->folder)
        return;
    if (self->index >= 0)
        close(self->index);
    if (self->file >= 0) {
        if (!removes)
            fsync(self->file);
        close(self->file);
    }
    if (removes && unlink(path_of(self, "members", path)) == 0)
        rmdir(self->folder);
    cw_buffer_release(&self->record);
}

bool journal_add(sweep_journal *self, const cw_buffer *bytes, const member_result *result, cw_error *error)
{
    const size_t size = bytes->size - result->parts[PART_MAP].size;
    record_head head = {size, cw_hash_bytes(0, bytes->data, size)};
    errno = ENOSPC; /* which a short write does not set */
    const ssize_t written =
        pwritev(self->file, (const struct iovec[]){{&head, sizeof head}, {bytes->data, size}}, 2, (off_t)self->size);
    return (written == (ssize_t)(sizeof head + size) && enter(self, result->head.member, size)) || refuse(self, error);
}

bool journal_read(sweep_journal *self, uint64_t member, member_result *result, cw_error *error)
{
    return read_record(self, offset_of(self, member), self->size, result) ||
           cw_error_set(error, "the sweep's progress in %s cannot be read back", self->folder);
}

bool journal_visit(sweep_journal *self, uint64_t first, uint64_t count, result_visitor *visit, void *user,
                   cw_error *error)
{
    bool ok = true;
    for (uint64_t member = first; ok && member < first + count; member++) {
        member_result result;
        cw_series *series = NULL;
        ok = !journal_has(self, member) ||
             (journal_read(self, member, &result, error) &&
              (result.head.failed || (series = cw_series_load(&result.parts[PART_SERIES], error))) &&
              visit(user, &result, series, error));
        cw_series_destroy(series);
    }
    return ok;
}
