#include "celldevs/output/log/log_file.h"

#define ZLIB_CONST
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "celldevs/output/paths.h"

enum { GZIP_WINDOW_BITS = MAX_WBITS + 16, DEFLATE_MEMORY_LEVEL = 8, PACKED_BLOCK = 1 << 16 };

struct cw_log_file {
    FILE *stream;
    bool regular, compressed;
    uint64_t size;
    z_stream deflater;
    char name[];
};

static bool refuse(const cw_log_file *file, cw_error *error)
{
    return cw_error_set(error, "cannot write %s: %s", file->name, strerror(errno));
}

static bool is_borrowed(const cw_log_file *file)
{
    return file->stream == stdout || file->stream == stderr;
}

static bool cut_back(cw_log_file *file, uint64_t keep, cw_error *error)
{
    struct stat status;
    if (fstat(fileno(file->stream), &status) != 0)
        return refuse(file, error);
    file->regular = S_ISREG(status.st_mode);
    if (!file->regular)
        return true;
    if (!keep && is_borrowed(file)) /* the shell has emptied it, or was told to append */
        return true;
    if ((uint64_t)status.st_size < keep)
        return cw_error_set(error,
                            "cannot continue %s: it has %jd bytes, but had %" PRIu64
                            " at the checkpoint; put the earlier run's file back",
                            file->name, (intmax_t)status.st_size, keep);
    return (ftruncate(fileno(file->stream), (off_t)keep) == 0 && fseeko(file->stream, 0, SEEK_END) == 0) ||
           refuse(file, error);
}

static bool open_stream(cw_log_file *file, uint64_t keep, cw_error *error)
{
    if (keep && access(file->name, F_OK) != 0)
        return cw_error_set(error, "cannot continue %s: %s; put the earlier run's file back", file->name,
                            strerror(errno));
    FILE *standard = cw_standard_stream_at(file->name);
    file->stream = standard ? standard : fopen(file->name, "ae");
    return file->stream ? cut_back(file, keep, error) : refuse(file, error);
}

static bool start_compressing(cw_log_file *file, cw_error *error)
{
    const char *extension = strrchr(file->name, '.');
    if (!extension || strcasecmp(extension, ".gz") != 0)
        return true;
    file->compressed = deflateInit2(&file->deflater, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW_BITS, DEFLATE_MEMORY_LEVEL,
                                    Z_DEFAULT_STRATEGY) == Z_OK;
    return file->compressed || cw_error_set(error, "out of memory");
}

/* False if closing the stream failed. */
static bool destroy(cw_log_file *file, cw_error *error)
{
    const bool closed = !file->stream || is_borrowed(file) || fclose(file->stream) == 0 || refuse(file, error);
    if (file->compressed)
        deflateEnd(&file->deflater);
    free(file);
    return closed;
}

cw_log_file *cw_log_file_open(const char *path, uint64_t keep, cw_error *error)
{
    const char *name = path ? path : "standard output";
    cw_log_file *file = calloc(1, sizeof *file + strlen(name) + 1);
    if (!file) {
        cw_error_set(error, "out of memory");
        return NULL;
    }
    memcpy(file->name, name, strlen(name) + 1);
    file->size = keep;
    file->stream = path ? NULL : stdout;
    if (!path || (start_compressing(file, error) && open_stream(file, keep, error)))
        return file;
    destroy(file, error);
    return NULL;
}

bool cw_log_file_is_plain(const cw_log_file *file)
{
    return file->regular && !file->compressed && !is_borrowed(file);
}

static bool put(cw_log_file *file, const void *bytes, size_t size, cw_error *error)
{
    file->size += size;
    return (fwrite(bytes, 1, size, file->stream) == size && fflush(file->stream) == 0) || refuse(file, error);
}

static bool put_packed(cw_log_file *file, int flush, cw_error *error)
{
    unsigned char packed[PACKED_BLOCK];
    do {
        file->deflater.next_out = packed;
        file->deflater.avail_out = sizeof packed;
        deflate(&file->deflater, flush);
        if (!put(file, packed, sizeof packed - file->deflater.avail_out, error))
            return false;
    } while (file->deflater.avail_out == 0);
    return true;
}

bool cw_log_file_write(cw_log_file *file, const void *bytes, size_t size, cw_error *error)
{
    if (size == 0)
        return true;
    if (!file->compressed)
        return put(file, bytes, size, error);
    file->deflater.next_in = bytes;
    file->deflater.avail_in = (uInt)size;
    return put_packed(file, Z_NO_FLUSH, error);
}

/* Gzip members may follow one another, so the file is whole after each. An empty file is not gzip, and gets one too. */
static bool end_member(cw_log_file *file, cw_error *error)
{
    if (!file->compressed || (file->deflater.total_in == 0 && file->size > 0))
        return true;
    const bool written = put_packed(file, Z_FINISH, error);
    deflateReset(&file->deflater);
    return written;
}

bool cw_log_file_sync(cw_log_file *file, uint64_t *size, cw_error *error)
{
    if (!end_member(file, error))
        return false;
    /* Others may have written to a standard stream too. */
    *size = file->regular && is_borrowed(file) ? (uint64_t)lseek(fileno(file->stream), 0, SEEK_END) : file->size;
    return !file->regular || fsync(fileno(file->stream)) == 0 || refuse(file, error);
}

bool cw_log_file_close(cw_log_file *file, cw_error *error)
{
    const bool ended = end_member(file, error);
    return destroy(file, error) && ended;
}

uint64_t cw_log_file_signature(const char *path, uint64_t size, uint64_t hash)
{
    char tail[4096];
    const size_t wanted = size < sizeof tail ? size : sizeof tail;
    FILE *file = cw_path_has_content(path) ? fopen(path, "rb") : NULL;
    const size_t found = file && fseeko(file, (off_t)(size - wanted), SEEK_SET) == 0 ? fread(tail, 1, wanted, file) : 0;
    if (file)
        fclose(file);
    return cw_hash_bytes(hash, tail, found);
}
