#include "cli/sweep/cell_sums.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_WAITING_BYTES = 64 << 20, FILE_COST = 1 << 16 };

typedef struct {
    double sum;
    uint32_t defined, changed;
} cell_sum;

/* A file of sums. */
typedef struct {
    uint64_t passed, added; /* of the combination's members, from its first; one that failed is not added */
    cell_sum cells[];
} sum_table;

static const char *path_of(const cell_sums *self, const char *stem, uint64_t number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s-%" PRIu64, self->journal->folder, stem, number);
    return path;
}

static bool write_whole(const char *path, const cw_buffer *bytes, bool durably, cw_error *error)
{
    cw_output_file file;
    if (!cw_output_file_open(&file, path, error))
        return false;
    fwrite(bytes->data, 1, bytes->size, file.stream);
    if (durably && fflush(file.stream) == 0)
        fsync(fileno(file.stream));
    return cw_output_file_close(&file, true, error);
}

static bool read_start(const char *path, void *bytes, size_t size)
{
    FILE *file = fopen(path, "rbe");
    const bool ok = file && fread(bytes, 1, size, file) == size;
    if (file)
        fclose(file);
    return ok;
}

static bool refuse_damaged(const cell_sums *self, const char *path, cw_error *error)
{
    return cw_error_set(error, "%s is missing or damaged; remove %s to start the sweep anew", path,
                        self->journal->folder);
}

bool cell_sums_keep(cell_sums *self, const member_result *result, cw_error *error)
{
    char path[PATH_MAX];
    const cw_buffer *map = &result->parts[PART_MAP];
    self->waiting_bytes += map->size ? map->size + FILE_COST : 0;
    return !map->size || write_whole(path_of(self, "map", result->head.member, path), map, false, error);
}

static size_t map_size(const cell_sums *self)
{
    return self->cells * (sizeof(double) + 1);
}

static bool add_member(cell_sums *self, uint64_t member, cw_error *error)
{
    member_result result;
    char path[PATH_MAX];
    if (!journal_read(self->journal, member, &result, error))
        return false;
    if (!result.head.sizes[PART_MAP])
        return true;
    if (!read_start(path_of(self, "map", member, path), self->map.data, map_size(self)))
        return refuse_damaged(self, path, error);
    sum_table *table = self->sums.data;
    const double *values = self->map.data;
    const uint8_t *changed = (const uint8_t *)(values + self->cells);
    for (size_t i = 0; i < self->cells; i++) {
        table->cells[i].sum += isnan(values[i]) ? 0 : values[i];
        table->cells[i].defined += isnan(values[i]) ? 0U : 1U;
        table->cells[i].changed += changed[i];
    }
    table->added++;
    return true;
}

/* Leaves in `sums` all the members up to the first that is not ready. `*before` is how many the stored sums had. */
static bool add_up(cell_sums *self, uint64_t combination, uint64_t *before, cw_error *error)
{
    char path[PATH_MAX];
    self->sums.size = 0;
    if (!cw_buffer_resize(&self->sums, sizeof(sum_table) + self->cells * sizeof(cell_sum)) ||
        !cw_buffer_resize(&self->map, map_size(self)))
        return cw_error_set(error, "out of memory");
    if (access(path_of(self, "sums", combination, path), F_OK) == 0 &&
        !read_start(path, self->sums.data, self->sums.size))
        return refuse_damaged(self, path, error);
    sum_table *table = self->sums.data;
    const uint64_t seeds = self->plan->seeds.count, first = combination * seeds;
    for (*before = table->passed; table->passed < seeds; table->passed++) {
        const uint64_t member = first + table->passed;
        if (!journal_has(self->journal, member) || cell_sums_lack(self, member))
            break;
        if (!add_member(self, member, error))
            return false;
    }
    return true;
}

static void remove_maps(const cell_sums *self, uint64_t first, uint64_t end)
{
    char path[PATH_MAX];
    for (uint64_t member = first; member < end; member++)
        unlink(path_of(self, "map", member, path));
}

bool cell_sums_compact(cell_sums *self, cw_error *error)
{
    if (self->waiting_bytes < MOST_WAITING_BYTES + 8 * map_size(self))
        return true;
    self->waiting_bytes = 0;
    const uint64_t seeds = self->plan->seeds.count;
    for (; self->first_open < self->combinations; self->first_open++) {
        char path[PATH_MAX];
        uint64_t before = 0;
        if (!add_up(self, self->first_open, &before, error))
            return false;
        const uint64_t passed = ((const sum_table *)self->sums.data)->passed, first = self->first_open * seeds;
        if (passed > before && !write_whole(path_of(self, "sums", self->first_open, path), &self->sums, true, error))
            return false;
        remove_maps(self, first + before, first + passed);
        if (passed < seeds)
            break;
    }
    return true;
}

bool cell_sums_lack(cell_sums *self, uint64_t member)
{
    const uint64_t combination = plan_combination(self->plan, member);
    char path[PATH_MAX];
    struct stat status;
    if (combination >= self->combinations ||
        (stat(path_of(self, "map", member, path), &status) == 0 && (size_t)status.st_size == map_size(self)))
        return false;
    sum_table head;
    if (read_start(path_of(self, "sums", combination, path), &head, sizeof head) &&
        member % self->plan->seeds.count < head.passed)
        return false;
    member_result result;
    return !journal_read(self->journal, member, &result, &(cw_error){""}) || result.head.sizes[PART_MAP];
}

const double *cell_sums_map(cell_sums *self, uint64_t combination, map_kind kind, cw_error *error)
{
    uint64_t before;
    if (!add_up(self, combination, &before, error))
        return NULL;
    const sum_table *table = self->sums.data;
    if (table->passed != self->plan->seeds.count) {
        refuse_damaged(self, "a member's map", error);
        return NULL;
    }
    double *values = self->map.data;
    for (size_t i = 0; i < self->cells; i++) {
        const cell_sum cell = table->cells[i];
        if (kind == MAP_MEAN)
            values[i] = cell.defined ? cell.sum / cell.defined : NAN;
        else
            values[i] = cell.defined || cell.changed ? cell.changed / (double)table->added : NAN;
    }
    return values;
}

void cell_sums_release(cell_sums *self, bool removes)
{
    char path[PATH_MAX];
    for (uint64_t combination = 0; removes && combination < self->combinations; combination++) {
        unlink(path_of(self, "sums", combination, path));
        remove_maps(self, combination * self->plan->seeds.count, (combination + 1) * self->plan->seeds.count);
    }
    cw_buffer_release(&self->sums);
    cw_buffer_release(&self->map);
}
