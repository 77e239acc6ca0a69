#include "kernel/failure.h"

#include <stdio.h>
#include <stdlib.h>

#include "kernel/hash.h"
#include "kernel/kernel_state.h"

/* Enough to choose among failures without moving their messages between ranks. */
typedef struct {
    bool present;
    uint64_t key, message_hash;
    cw_object_id object;
    uint32_t ordinal; /* within its slice */
    char subject[128];
} summary;

struct cw_failure {
    cw_failure *next;
    cw_time time;
    summary summary;
    char message[];
};

bool cw_failures_add(cw_failures *failures, cw_object_id object, cw_time time, uint32_t ordinal, uint64_t key,
                     const char *subject, const char *message)
{
    const size_t size = strlen(message) + 1;
    cw_failure *failure = malloc(sizeof *failure + size);
    if (!failure)
        return false;
    *failure = (cw_failure){failures->list, time, {true, key, cw_hash_bytes(0, message, size), object, ordinal, ""}};
    snprintf(failure->summary.subject, sizeof failure->summary.subject, "%s", subject ? subject : "");
    memcpy(failure->message, message, size);
    failures->list = failure;
    failures->earliest = cw_time_least(failures->earliest, time);
    return true;
}

void cw_failures_undo(cw_failures *failures, cw_object_id object, cw_time time)
{
    failures->earliest = CW_END_OF_TIME;
    for (cw_failure **link = &failures->list; *link;) {
        cw_failure *failure = *link;
        if (failure->summary.object == object && !cw_time_before(failure->time, time)) {
            *link = failure->next;
            free(failure);
        } else {
            failures->earliest = cw_time_least(failures->earliest, failure->time);
            link = &failure->next;
        }
    }
}

void cw_failures_release(cw_failures *failures)
{
    while (failures->list) {
        cw_failure *failure = failures->list;
        failures->list = failure->next;
        free(failure);
    }
}

/* A total order, so that the report does not depend on where objects are or on which ran first. */
static bool precedes(const summary *a, const summary *b)
{
    if (a->key != b->key)
        return a->key < b->key;
    return a->object != b->object ? a->object < b->object : a->ordinal < b->ordinal;
}

static void keep_if_least(summary least[CW_FAILURES_NAMED], summary candidate)
{
    for (size_t i = 0; i < CW_FAILURES_NAMED && candidate.present; i++) {
        if (!least[i].present || precedes(&candidate, &least[i])) {
            const summary displaced = least[i];
            least[i] = candidate;
            candidate = displaced;
        }
    }
}

static void merge_least(void *into, const void *from)
{
    for (size_t i = 0; i < CW_FAILURES_NAMED; i++)
        keep_if_least(into, ((const summary *)from)[i]);
}

static void compose(const summary least[CW_FAILURES_NAMED], const char *message, cw_error *error)
{
    cw_error_set(error, "%s", least[0].subject);
    for (size_t i = 1; i < CW_FAILURES_NAMED && least[0].subject[0]; i++)
        if (least[i].present && least[i].message_hash == least[0].message_hash && least[i].key != least[i - 1].key)
            cw_error_set(error, "%s, %s", error->message, i + 1 < CW_FAILURES_NAMED ? least[i].subject : "...");
    cw_error_set(error, "%s%s%s", error->message, least[0].subject[0] ? ": " : "", message);
}

void cw_failures_report(cw_kernel *kernel, cw_time time, cw_error *error)
{
    summary least[CW_FAILURES_NAMED] = {0}, scratch[CW_FAILURES_NAMED];
    const cw_failure *first = NULL;
    for (uint32_t i = 0; i < kernel->hosted; i++) {
        for (const cw_failure *failure = kernel->lps[i].failures.list; failure; failure = failure->next) {
            if (!cw_time_equal(failure->time, time))
                continue;
            keep_if_least(least, failure->summary);
            if (!first || precedes(&failure->summary, &first->summary))
                first = failure;
        }
    }
    cw_world_fold(kernel->world, least, scratch, sizeof least, merge_least);
    const bool reports = first && !precedes(&least[0], &first->summary);
    if (reports)
        compose(least, first->message, error);
    cw_world_agree(kernel->world, !reports, error);
}
