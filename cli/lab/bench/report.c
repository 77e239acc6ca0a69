#include "cli/lab/bench/report.h"

#include <inttypes.h>
#include <string.h>

#include "cli/lab/bench/findings.h"
#include "cli/lab/bench/results.h"
#include "cli/lab/bench/suite.h"
#include "cli/markup.h"

static const char *outcome_of(const json_t *record)
{
    const char *kind, *message;
    if (finding_at(record, 0, &kind, &message))
        return "FAILED";
    const char *verdict = json_string_value(json_object_get(json_object_get(record, "comparison"), "verdict"));
    return verdict && !strcmp(verdict, "undecided") ? "ok, but too noisy to judge the time" : "ok";
}

static void print_times(const json_t *record, FILE *out)
{
    const timings times = record_timings(record);
    const spread range = sample_spread(&times.seconds);
    const json_t *ratio = json_object_get(json_object_get(record, "comparison"), "ratio");
    char change[32] = "-";
    if (ratio)
        snprintf(change, sizeof change, "%+.1f%%", 100 * (json_number_value(ratio) - 1));
    if (times.seconds.count)
        fprintf(out, "%4zu %9.3f %9.3f %9.3f %8.1f %8s  ", times.seconds.count, range.median, range.least, range.most,
                json_number_value(json_object_get(record, "peak_rss_bytes")) / (1 << 20), change);
    else
        fprintf(out, "%4s %9s %9s %9s %8s %8s  ", "-", "-", "-", "-", "-", "-");
}

static void print_findings(const json_t *record, FILE *out)
{
    const char *kind, *message;
    for (size_t i = 0; finding_at(record, i, &kind, &message); i++)
        fprintf(out, "%s on %" PRIu32 " rank%s: %s\n", entry_name(record), entry_ranks(record),
                entry_ranks(record) == 1 ? "" : "s", message);
}

void bench_print_table(const json_t *records, FILE *out)
{
    int width = (int)strlen("case");
    bool timed = false;
    const json_t *record;
    for (size_t i = 0; (record = json_array_get(records, i)); i++) {
        const int length = (int)strlen(entry_name(record));
        width = length > width ? length : width;
        timed = timed || json_object_get(record, "seconds");
    }
    fprintf(out, "%-*s ranks  %-16s  %sresult\n", width, "case", "digest",
            timed ? "runs  median s   least s    most s MiB/rank   change  " : "");
    for (size_t i = 0; (record = json_array_get(records, i)); i++) {
        const char *digest = json_string_value(json_object_get(record, "digest"));
        fprintf(out, "%-*s %5" PRIu32 "  %-16.16s  ", width, entry_name(record), entry_ranks(record),
                digest ? digest : "-");
        if (timed)
            print_times(record, out);
        fprintf(out, "%s\n", outcome_of(record));
    }
    if (count_records_with_findings(records))
        fputc('\n', out);
    for (size_t i = 0; (record = json_array_get(records, i)); i++)
        print_findings(record, out);
}

/* The schema allows a test one failure, so the first finding names it and the text holds them all. */
static void print_junit_failure(const json_t *record, FILE *out)
{
    const char *kind, *message;
    if (!finding_at(record, 0, &kind, &message))
        return;
    fprintf(out, "    <failure type=\"%s\" message=\"", kind);
    markup_text(message, out);
    fputs("\">", out);
    for (size_t i = 0; finding_at(record, i, &kind, &message); i++) {
        markup_text(message, out);
        fputc('\n', out);
    }
    fputs("</failure>\n", out);
}

bool bench_print_junit(const json_t *results, FILE *out)
{
    const json_t *records = json_object_get(results, "cases"), *record;
    fprintf(out, JUNIT_OPENING " tests=\"%zu\" failures=\"%zu\" errors=\"0\">\n", json_array_size(records),
            count_records_with_findings(records));
    for (size_t i = 0; (record = json_array_get(records, i)); i++) {
        const timings times = record_timings(record);
        fputs("  <testcase classname=\"cellwarp.bench\" name=\"", out);
        markup_text(entry_name(record), out);
        fprintf(out, " ranks=%" PRIu32 "\" time=\"%.3f\">\n", entry_ranks(record),
                times.seconds.count ? sample_spread(&times.seconds).median : 0);
        print_junit_failure(record, out);
        fputs("  </testcase>\n", out);
    }
    return fputs("</testsuite>\n", out) != EOF;
}
