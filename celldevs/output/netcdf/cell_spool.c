#include "celldevs/output/netcdf/cell_spool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <sys/param.h>
#include <unistd.h>
#include <zlib.h>

#include "celldevs/format/temporary_file.h"
#include "statesave/layer.h"

enum { BLOCK_SIZE = 1 << 16, UNDEFINED_BYTE = INT8_MIN };

/* The deflated values follow: a byte each if that holds them all, and else a double. */
typedef struct {
    uint32_t size, is_narrow;
} piece_head;

static bool refuse_spool(cw_error *error)
{
    return cw_error_set(error, "cannot keep the cells for the NetCDF file in %s: %s; set TMPDIR to a folder with room",
                        cw_temporary_folder(), strerror(errno));
}

bool cw_cell_spool_open(cw_cell_spool *self, cw_error *error)
{
    self->file = cw_temporary_file();
    return self->file || refuse_spool(error);
}

void cw_cell_spool_release(cw_cell_spool *self)
{
    if (self->file)
        fclose(self->file);
    cw_buffer_release(&self->narrow);
    cw_buffer_release(&self->packed);
}

static bool write_at(int file, const void *bytes, size_t size, uint64_t offset)
{
    for (ssize_t done = 0, more; (size_t)done < size; done += more)
        if ((more = pwrite(file, (const char *)bytes + done, size - (size_t)done, (off_t)offset + done)) <= 0)
            return false;
    return true;
}

static bool put(cw_cell_spool *self, const void *bytes, size_t size)
{
    self->mark.crc = crc32_z(self->mark.crc, bytes, size);
    self->mark.size += size;
    return write_at(fileno(self->file), bytes, size, self->mark.size - size);
}

static bool get(const cw_cell_spool *self, uint64_t *offset, void *bytes, size_t size)
{
    *offset += size;
    return pread(fileno(self->file), bytes, size, (off_t)(*offset - size)) == (ssize_t)size;
}

static bool narrow_down(const double *values, size_t count, int8_t *bytes)
{
    for (size_t i = 0; i < count; i++) {
        const double value = values[i];
        bytes[i] = (int8_t)(fabs(value) <= INT8_MAX ? value : UNDEFINED_BYTE);
        if (!isnan(value) && (bytes[i] != value || bytes[i] == UNDEFINED_BYTE))
            return false;
    }
    return true;
}

bool cw_cell_spool_append(cw_cell_spool *self, const double *values, size_t count, cw_error *error)
{
    uLongf size = compressBound(count * sizeof *values);
    if (!cw_buffer_reserve(&self->narrow, count) || !cw_buffer_reserve(&self->packed, size))
        return cw_error_set(error, "out of memory");
    const bool is_narrow = narrow_down(values, count, self->narrow.data);
    if (compress2(self->packed.data, &size, is_narrow ? self->narrow.data : (const void *)values,
                  is_narrow ? count : count * sizeof *values, Z_BEST_SPEED) != Z_OK)
        return cw_error_set(error, "out of memory");
    const piece_head head = {(uint32_t)size, is_narrow};
    return (put(self, &head, sizeof head) && put(self, self->packed.data, size)) || refuse_spool(error);
}

bool cw_cell_spool_read(cw_cell_spool *self, uint64_t *offset, double *values, size_t count, cw_error *error)
{
    piece_head head;
    if (!get(self, offset, &head, sizeof head) || !cw_buffer_reserve(&self->narrow, count) ||
        !cw_buffer_reserve(&self->packed, head.size) || !get(self, offset, self->packed.data, head.size))
        return refuse_spool(error);
    const size_t expected = head.is_narrow ? count : count * sizeof *values;
    uLongf size = expected;
    if (uncompress(head.is_narrow ? self->narrow.data : (void *)values, &size, self->packed.data, head.size) != Z_OK ||
        size != expected)
        return cw_error_set(error, "the cells that were kept for the NetCDF file are damaged");
    const int8_t *bytes = self->narrow.data;
    for (size_t i = 0; head.is_narrow && i < count; i++)
        values[i] = bytes[i] == UNDEFINED_BYTE ? NAN : (double)bytes[i];
    return true;
}

static int open_copy(const char *folder, int flags, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/" CW_NETCDF_SPOOL, folder);
    return open(path, flags | O_CLOEXEC, 0666);
}

/* A resumed run writes the same bytes over the old ones, so earlier checkpoints stay whole meanwhile. */
bool cw_cell_spool_save(cw_cell_spool *self, const char *folder, cw_error *error)
{
    char path[PATH_MAX], block[BLOCK_SIZE];
    const int copy = open_copy(folder, O_WRONLY | O_CREAT, path);
    bool ok = copy >= 0;
    while (ok && self->copied < self->mark.size) {
        const size_t size = MIN(sizeof block, self->mark.size - self->copied);
        ok = get(self, &self->copied, block, size) && write_at(copy, block, size, self->copied - size);
    }
    ok = (ok && fsync(copy) == 0) || cw_error_set(error, "cannot write the checkpoint %s: %s", path, strerror(errno));
    if (copy >= 0)
        close(copy);
    return ok;
}

bool cw_cell_spool_restore(cw_cell_spool *self, const char *folder, cw_spool_mark mark, cw_error *error)
{
    char path[PATH_MAX], block[BLOCK_SIZE];
    const int copy = open_copy(folder, O_RDONLY, path);
    bool ok = true;
    for (ssize_t size;
         ok && copy >= 0 && (size = read(copy, block, MIN(sizeof block, mark.size - self->mark.size))) > 0;)
        ok = put(self, block, (size_t)size) || refuse_spool(error);
    if (copy >= 0)
        close(copy);
    if (ok && self->mark.size == mark.size && self->mark.crc == mark.crc)
        return true;
    self->mark = (cw_spool_mark){0};
    return ok && cw_error_set(error, "%s is missing or damaged", path);
}
