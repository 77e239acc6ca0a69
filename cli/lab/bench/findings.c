#include "cli/lab/bench/findings.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "cli/lab/bench/suite.h"

void finding_add(json_t *record, const char *kind, const char *format, ...)
{
    cw_error text;
    va_list values;
    va_start(values, format);
    cw_error_set_list(&text, format, values);
    va_end(values);
    json_t *message = json_string(text.message);
    if (!message) { /* a launcher's own message need not be UTF-8 */
        for (char *at = text.message; *at; at++)
            *at = *at & 0x80 ? '?' : *at;
        message = json_string(text.message);
    }
    if (!json_object_get(record, "findings"))
        json_object_set_new(record, "findings", json_array());
    json_array_append_new(json_object_get(record, "findings"),
                          json_pack("{s:s, s:o}", "kind", kind, "message", message));
}

bool finding_at(const json_t *record, size_t index, const char **kind, const char **message)
{
    json_t *finding = json_array_get(json_object_get(record, "findings"), index);
    return json_unpack(finding, "{s:s, s:s}", "kind", kind, "message", message) == 0;
}

size_t count_records_with_findings(const json_t *records)
{
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(records); i++)
        count += json_object_get(json_array_get(records, i), "findings") != NULL;
    return count;
}

static const char *digest_of(const json_t *record)
{
    return json_string_value(json_object_get(record, "digest"));
}

static bool digests_differ(const json_t *a, const json_t *b)
{
    return digest_of(a) && digest_of(b) && strcmp(digest_of(a), digest_of(b)) != 0;
}

void find_rank_disagreement(json_t *record, const json_t *others)
{
    const json_t *other;
    for (size_t i = 0; (other = json_array_get(others, i)); i++) {
        if (!strcmp(entry_name(other), entry_name(record)) && digests_differ(record, other)) {
            finding_add(record, "digest", "the digest is %s, but %s with ranks = %" PRIu32, digest_of(record),
                        digest_of(other), entry_ranks(other));
            return;
        }
    }
}

void find_changes(json_t *record, const json_t *before)
{
    if (digests_differ(record, before))
        finding_add(record, "digest", "the digest changed from %s to %s", digest_of(before), digest_of(record));
    const char *name;
    json_t *was;
    json_object_foreach(json_object_get(before, "counters"), name, was)
    {
        const json_t *is = json_object_get(json_object_get(record, "counters"), name);
        if (is && !json_equal(is, was))
            finding_add(record, "counter", "the counter %s changed from %lld to %lld", name, json_integer_value(was),
                        json_integer_value(is));
    }
}

void note_time_verdict(json_t *record, time_verdict verdict)
{
    static const char *const names[] = {
        [PACE_UNDECIDED] = "undecided", [PACE_STEADY] = "steady", [PACE_SLOWER] = "slower"};
    json_object_set_new(record, "comparison",
                        json_pack("{s:s, s:f, s:f, s:o?}", "verdict", names[verdict.pace], "ratio", verdict.ratio,
                                  "least", verdict.least, "most",
                                  isfinite(verdict.most) ? json_real(verdict.most) : NULL));
    if (verdict.pace == PACE_SLOWER)
        finding_add(record, "slowdown", "slower by %.0f%% (%.0f%% to %.0f%%, allowing for the measured noise)",
                    100 * (verdict.ratio - 1), 100 * (verdict.least - 1), 100 * (verdict.most - 1));
}
