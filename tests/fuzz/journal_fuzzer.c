/* An input is a sweep's file of finished members. It is read as it is, and again with its checksums mended, so that
 * the results behind them are reached. */
#include <stdlib.h>
#include <sys/param.h>

#include "cli/sweep/member_table.h"
#include "tests/fuzz/sandbox.h"

enum { MEMBERS = 4, IDENTITY_AT = 24, RECORDS_AT = 32 };

static void mend_checksums(uint8_t *bytes, size_t size)
{
    uint64_t head[2];
    for (size_t at = RECORDS_AT; at + sizeof head <= size; at += sizeof head + head[0]) {
        memcpy(head, bytes + at, sizeof head);
        head[0] = MIN(head[0], size - at - sizeof head);
        head[1] = cw_hash_bytes(0, bytes + at + sizeof head, head[0]);
        memcpy(bytes + at, head, sizeof head);
    }
}

static void take_up(const uint8_t *bytes, size_t size)
{
    static const value_run seeds = {.count = MEMBERS};
    static const sweep_request request = {
        {{{.data = (void *)&seeds, .size = sizeof seeds}, MEMBERS}, .combinations = 1, .members = MEMBERS},
        .stop_ns = CW_SECOND,
        .interval = CW_SECOND / 4,
        .digest = true};
    uint64_t identity = 0;
    if (size >= RECORDS_AT)
        memcpy(&identity, bytes + IDENTITY_AT, sizeof identity);
    sandbox_write("other", "", 0);
    sandbox_write("members", bytes, size);
    FILE *out = fopen("/dev/null", "w");
    sweep_journal journal;
    sweep_survey survey = {0};
    cw_error error = {""};
    const bool ok = journal_open(&journal, sandbox_folder(), identity, MEMBERS, true, &error) &&
                    survey_take(&survey, &request, &journal, &error) && member_table_print(&survey, out, &error);
    if (ok ? journal.finished > MEMBERS : !error.message[0])
        abort();
    survey_release(&survey);
    /* Removing the file is far quicker than flushing it. The other file keeps the folder. */
    journal_close(&journal, true);
    fclose(out);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    cw_buffer mended = {0};
    take_up(bytes, size);
    if (cw_buffer_append(&mended, bytes, size)) {
        mend_checksums(mended.data, size);
        take_up(mended.data, size);
    }
    cw_buffer_release(&mended);
    return 0;
}
