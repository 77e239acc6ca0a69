/* The results of finished members, in a file that only grows, so that a sweep can stop at any moment and go on. The
 * outputs are made from it, in the members' order. Rank 0 alone uses it. */
#ifndef CLI_SWEEP_JOURNAL_H
#define CLI_SWEEP_JOURNAL_H

#include "cli/sweep/result.h"

typedef struct {
    const char *folder;
    int file, index; /* the index has each member's offset in the file, or 0; it is on disk to keep memory flat */
    uint64_t size, members, finished;
    cw_buffer record;
} sweep_journal;

/* Takes up the members that the folder holds, or makes the folder. Close the journal even if this fails. */
bool journal_open(sweep_journal *self, const char *folder, uint64_t identity, uint64_t members, bool must_exist,
                  cw_error *error);
/* With `removes`, also deletes the file, and the folder if it is then empty. */
void journal_close(sweep_journal *self, bool removes);
/* A later result of a member replaces an earlier one. */
bool journal_add(sweep_journal *self, const cw_buffer *bytes, const member_result *result, cw_error *error);
bool journal_has(const sweep_journal *self, uint64_t member);
/* The result lasts until the next call. */
bool journal_read(sweep_journal *self, uint64_t member, member_result *result, cw_error *error);

typedef bool result_visitor(void *user, const member_result *result, cw_series *series, cw_error *error);

/* Shows the finished ones of `count` members in order. The series is NULL for one that failed. */
bool journal_visit(sweep_journal *self, uint64_t first, uint64_t count, result_visitor *visit, void *user,
                   cw_error *error);

#endif
