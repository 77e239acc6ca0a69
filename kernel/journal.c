#include "kernel/journal.h"

#include "kernel/natural_sort.h"
#include "kernel/spool.h"

enum { RIPE_BYTES = 128 << 10 };

typedef const cw_record_header *record;

bool cw_record_deliver(const cw_kernel_options *options, record each, cw_error *error)
{
    return options->on_record(options->user, (cw_time){each->ns, each->step}, each->key, each + 1, each->size, error);
}

bool cw_journal_is_ripe(const cw_journal *journal)
{
    return journal->records.size >= 2 * journal->kept_bytes + RIPE_BYTES;
}

static bool precedes(const void *a, const void *b)
{
    return cw_record_precedes(a, b);
}

static bool is_before(record each, cw_time time)
{
    return cw_time_before((cw_time){each->ns, each->step}, time);
}

static void keep_from(cw_journal *journal, cw_time time)
{
    char *bytes = journal->records.data;
    size_t kept = 0;
    for (size_t at = 0, size; at < journal->records.size; at += size) {
        size = cw_record_bytes((record)(bytes + at));
        if (!is_before((record)(bytes + at), time)) {
            memmove(bytes + kept, bytes + at, size);
            kept += size;
        }
    }
    journal->records.size = journal->kept_bytes = kept;
}

bool cw_journal_release(cw_journal *journal, const cw_kernel_options *options, cw_time before, cw_error *error)
{
    const size_t most = journal->records.size / sizeof(cw_record_header);
    if (!most)
        return true;
    if (!cw_buffer_reserve(&journal->order, 2 * most * sizeof(record)))
        return cw_error_set(error, "out of memory");
    const void **order = journal->order.data;
    size_t count = 0, released_bytes = 0;
    for (size_t at = 0; at < journal->records.size;) {
        record each = (record)((char *)journal->records.data + at);
        at += cw_record_bytes(each);
        if (is_before(each, before)) {
            order[count++] = each;
            released_bytes += cw_record_bytes(each);
        }
    }
    order = cw_natural_sort(order, count, precedes);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = journal->spool ? cw_spool_write(journal, order[i], error) : cw_record_deliver(options, order[i], error);
    if (released_bytes == journal->records.size)
        journal->records.size = 0;
    keep_from(journal, before);
    return ok;
}
