#include "cli/lab/bench/results.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#include "cli/lab/bench/suite.h"
#include "cli/lab/measure/provenance.h"
#include "cli/lab/measure/words.h"

enum { FORMAT_VERSION = 1 };

static const char *const model_counters[] = {"cell_changes", "transitions_internal", "transitions_external", NULL};
static const char *const kernel_counters[] = {
    "events_committed",  "events_rolled_back",   "rollbacks", "antimessages", "states_saved",
    "state_bytes_saved", "coast_forward_events", NULL};
static const char relay_key[] = "relay_seconds"; /* the one that a timed record may lack */
static const char *const time_keys[] = {"seconds", "cpu_seconds", "calibration_seconds", relay_key, NULL};

static bool kernel_is_deterministic(const series *measured)
{
    const char *saving = words_option(measured->words, "--state-saving");
    const char *cost = words_option(measured->words, "--event-cost");
    const cw_strategy *strategy = saving ? cw_saving_named(saving, NULL).strategy : NULL;
    const bool strategy_reads_clock = saving && (!strategy || strategy->measures_costs); /* a plug-in's may */
    return measured->ranks == 1 && !strategy_reads_clock && !(cost && !strcmp(cost, "measured"));
}

static void add_repeatable(json_t *counters, const series *measured, const char *const *names)
{
    for (; *names; names++) {
        const sample values = series_sample(measured, *names);
        const spread range = sample_spread(&values);
        if (range.least == range.most)
            json_object_set(counters, *names, json_object_get(json_array_get(measured->runs, 0), *names));
    }
}

static void add_times(json_t *record, const series *measured)
{
    json_object_set_new(record, "peak_rss_bytes", json_integer((json_int_t)series_median(measured, "peak_rss_bytes")));
    for (const char *const *key = time_keys; *key; key++) {
        const sample times = series_sample(measured, *key);
        if (!times.count)
            continue;
        json_t *list = json_array();
        for (size_t i = 0; i < times.count; i++)
            json_array_append_new(list, json_real(times.values[i]));
        json_object_set_new(record, *key, list);
    }
}

json_t *record_create(const json_t *entry, const series *measured, bench_depth depth)
{
    json_t *record = json_deep_copy(entry);
    if (measured->failed || !series_text(measured, "digest"))
        return record;
    json_t *counters = json_object();
    add_repeatable(counters, measured, model_counters);
    if (depth >= DEPTH_COUNTERS && kernel_is_deterministic(measured))
        add_repeatable(counters, measured, kernel_counters);
    json_object_set_new(record, "digest", json_string(series_text(measured, "digest")));
    json_object_set_new(record, "counters", counters);
    if (depth == DEPTH_TIMES)
        add_times(record, measured);
    return record;
}

static sample stored_sample(const json_t *record, const char *key)
{
    const json_t *list = json_object_get(record, key);
    sample times = {0};
    while (times.count < MOST_RUNS && json_number_value(json_array_get(list, times.count)) > 0) {
        times.values[times.count] = json_number_value(json_array_get(list, times.count));
        times.count++;
    }
    return times;
}

timings record_timings(const json_t *record)
{
    return (timings){stored_sample(record, time_keys[0]), stored_sample(record, time_keys[1]),
                     stored_sample(record, time_keys[2]), stored_sample(record, time_keys[3])};
}

timings series_timings(const series *measured)
{
    return (timings){series_sample(measured, time_keys[0]), series_sample(measured, time_keys[1]),
                     series_sample(measured, time_keys[2]), series_sample(measured, time_keys[3])};
}

static bool folder_of(const char *path, char folder[PATH_MAX])
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return realpath(dirname(copy), folder);
}

/* A relative path lets a suite and its baseline move together. */
static json_t *path_from(const char *origin, const char *path)
{
    char from[PATH_MAX], to[PATH_MAX], climb[2 * PATH_MAX] = "", *end = climb;
    if (!origin || !folder_of(origin, from) || !realpath(path, to))
        return NULL;
    size_t shared = strcmp(from, "/") ? strlen(from) : 0;
    while (strncmp(from, to, shared) != 0 || to[shared] != '/') {
        while (from[--shared] != '/')
            continue;
        end = stpcpy(end, "../");
    }
    return json_sprintf("%s%s", climb, to + shared + 1);
}

bool results_suite(const json_t *results, const char *path, char suite[PATH_MAX])
{
    const char *relative = json_string_value(json_object_get(results, "suite"));
    char folder[PATH_MAX];
    return relative && folder_of(path, folder) && snprintf(suite, PATH_MAX, "%s/%s", folder, relative) < PATH_MAX;
}

json_t *results_create(json_t *records, const series *witness, bench_depth depth, const char *suite, const char *path)
{
    /* Answers hold on any machine, and their file should change only when they do. */
    const bool dated = depth > DEPTH_ANSWERS;
    return json_pack("{s:s, s:i, s:o*, s:o*, s:o*, s:o*, s:O}", "format", RESULTS_FORMAT, "version", FORMAT_VERSION,
                     "suite", path_from(path, suite), "date", dated ? describe_date() : NULL, "machine",
                     dated ? describe_machine() : NULL, "build", dated ? describe_build(witness) : NULL, "cases",
                     records);
}

bool results_print(const json_t *results, FILE *out)
{
    return json_dumpf(results, out, JSON_INDENT(2) | JSON_REAL_PRECISION(6)) == 0 && fputc('\n', out) != EOF;
}

static bool check_record(json_t *record, cw_error *error)
{
    const char *name, *digest;
    json_int_t ranks;
    json_error_t cause;
    if (json_unpack_ex(record, &cause, 0, "{s:s, s:I, s:[], s?s, s?{}}", "name", &name, "ranks", &ranks, "arguments",
                       "digest", &digest, "counters"))
        return cw_error_set(error, "%s", cause.text);
    const size_t runs = json_array_size(json_object_get(record, time_keys[0]));
    for (const char *const *key = time_keys; *key; key++)
        if (stored_sample(record, *key).count != runs && (*key != relay_key || json_object_get(record, *key)))
            return cw_error_set(error, "\"%s\" is not a list of one positive number for each run", *key);
    return true;
}

static bool check_results(json_t *results, cw_error *error)
{
    const char *format = "";
    int version = 0;
    json_t *records = NULL;
    if (json_unpack(results, "{s:s, s:i, s?o}", "format", &format, "version", &version, "cases", &records) ||
        strcmp(format, RESULTS_FORMAT) != 0)
        return cw_error_set(error, "not a result of 'cellwarp bench --output'");
    if (version != FORMAT_VERSION)
        return cw_error_set(error, "results of version %d, but this cellwarp reads version %d", version,
                            FORMAT_VERSION);
    for (size_t i = 0; i < json_array_size(records); i++)
        if (!check_record(json_array_get(records, i), error))
            return cw_error_set(error, "case %zu: %s", i + 1, error->message);
    return json_array_size(records) || cw_error_set(error, "holds no cases");
}

json_t *results_read(const char *path, cw_error *error)
{
    json_error_t cause;
    json_t *results = json_load_file(path, 0, &cause);
    if (!results) {
        cw_error_set(error, "%s:%d: %s", path, cause.line, cause.text);
        return NULL;
    }
    if (check_results(results, error))
        return results;
    cw_error_set(error, "%s: %s", path, error->message);
    json_decref(results);
    return NULL;
}
