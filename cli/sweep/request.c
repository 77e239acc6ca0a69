#include "cli/sweep/request.h"

#include <sys/stat.h>

#include "cli/file_claims.h"
#include "cli/output_names.h"

enum { MOST_BANDS = 65535 };

const option_group sweep_options = {
    "Members",
    (const option[]){
        {"seeds", 0, "LIST", "run each combination with these seeds, such as 1..100 or 1,5,9 (default 0)"},
        {"vary", 0, "[SECTION.]KEY=A,B,C",
         "run with each of these values of a key or a constant; 1..5 stands for five whole numbers; repeatable"},
        {"stop", 't', "TIME", "the last time that each member runs (default: until nothing is left)"},
        {"group-size", 0, "N", "the ranks that run one member together (default 1)"},
        {"rules", 0, "HOW", "auto (default), compiled or interpreted"},
        {"checkpoint", 0, "DIR",
         "keep the finished members there (default: the name of --csv with .progress, removed at the end)"},
        {"resume", 0, "DIR", "as --checkpoint, but it is an error if there is no sweep to go on with"},
        {"wall-limit", 0, "TIME", "stop as on SIGTERM after this much wall-clock time"},
        {"progress", 0, NULL, "show the progress line even if standard error is not a terminal"},
        {"quiet", 0, NULL, "print no progress and no summary"},
        {0}}};

const option_group sweep_result_options = {
    "Results of a sweep",
    (const option[]){
        {"csv", 0, "FILE.csv", "write a row for each member, with its seed, its varied keys and its last summary"},
        {"digest", 0, NULL, "add each member's digest to its row"},
        {"series", 0, "FILE.csv", "write each combination's mean series, with 95% confidence intervals"},
        {"interval", 0, "TIME", "the time between samples (default: a round one that gives at most 200)"},
        {"mean", 0, "FILE.tif", "write the mean of each cell's last value as a GeoTIFF, a band for each combination"},
        {"probability", 0, "FILE.tif", "the same for the share of members in which the cell's out changed"},
        {"space", 0, "NAME", "the cell space of those maps (default: the first)"},
        {"port", 0, "NAME", "the port of the mean map (default out)"},
        {"report", 0, "FILE.html", "write one page with the mean curves, the maps and the failures"},
        {0}}};

static bool read_outputs(sweep_request *self, const arguments *given, cw_error *error)
{
    self->csv = option_text(given, "csv");
    self->series = option_text(given, "series");
    self->mean = option_text(given, "mean");
    self->probability = option_text(given, "probability");
    self->report = option_text(given, "report");
    self->space = option_text(given, "space");
    self->port = option_text(given, "port");
    self->digest = option_text(given, "digest");
    const bool has_bands = self->mean || self->probability;
    self->mapped_combinations = has_bands ? self->plan.combinations : self->report ? COMBINATIONS_DRAWN : 0;
    self->interval = self->series || self->report ? 0 : CW_NEVER;
    if (!self->csv)
        return cw_error_set(error, "a sweep needs --csv FILE, for its table of members");
    if (option_text(given, "token-trace"))
        return cw_error_set(error, "--token-trace means nothing for a sweep; use it with 'cellwarp check'");
    if (self->interval && option_text(given, "interval"))
        return cw_error_set(error, "--interval means nothing without --series or --report");
    if (!self->mapped_combinations && (self->space || self->port))
        return cw_error_set(error, "--space and --port mean nothing without --mean, --probability or --report");
    if (self->mapped_combinations > MOST_BANDS)
        return cw_error_set(error, "a GeoTIFF has at most %d bands, and each combination takes one", MOST_BANDS);
    return option_interval(given, "interval", &self->interval, error);
}

static bool read_progress(sweep_request *self, const arguments *given, cw_error *error)
{
    const char *checkpoint = option_text(given, "checkpoint"), *resume = option_text(given, "resume");
    if (checkpoint && resume && strcmp(checkpoint, resume) != 0)
        return cw_error_set(error, "a sweep goes on in the folder that it resumes, so give only --resume");
    const bool is_device = !strncmp(self->csv, "/dev/", strlen("/dev/")) && !strchr(self->csv + strlen("/dev/"), '/');
    snprintf(self->default_progress, PATH_MAX, "%s.progress", is_device ? "sweep" : self->csv);
    self->progress = resume ? resume : checkpoint ? checkpoint : self->default_progress;
    self->must_resume = resume;
    return true;
}

bool request_read(sweep_request *self, const arguments *given, uint32_t ranks, cw_error *error)
{
    uint64_t group_size = 1;
    self->stop_ns = CW_NEVER;
    if (!sweep_plan_read(&self->plan, given, error) || !option_time(given, "stop", &self->stop_ns, error) ||
        !option_rules(given, &self->rules, error) || !option_integer(given, "group-size", 1, ranks, &group_size, error))
        return false;
    if (ranks % group_size)
        return cw_error_set(error, "--group-size must divide the %u ranks", ranks);
    self->group_size = (uint32_t)group_size;
    return read_outputs(self, given, error) && read_progress(self, given, error);
}

/* A value such as `fuel b.tif` may name a file that only later combinations read. */
static const char *varied_file(const sweep_plan *plan, size_t key, uint64_t index, char text[VALUE_TEXT])
{
    const char *value = plan_value(plan, plan_diagonal(plan, index), key, text);
    struct stat status;
    for (const char *rest = value; rest; rest = strchr(rest, ' ') ? strchr(rest, ' ') + 1 : NULL)
        if (strpbrk(rest, "./") && stat(rest, &status) == 0 && S_ISREG(status.st_mode))
            return rest;
    return NULL;
}

static bool list_inputs(file_claims *claims, const sweep_plan *plan, const arguments *given, const cw_project *project,
                        cw_error *error)
{
    bool ok = claim_inputs(claims, given, project, error);
    for (size_t key = 0; key < plan->key_count; key++) {
        for (uint64_t i = 0; ok && i < plan->keys[key].values.count; i++) {
            char text[VALUE_TEXT];
            const char *path = varied_file(plan, key, i, text);
            ok = !path || claim_input(claims, path, error);
        }
    }
    return ok;
}

static bool check_map(const char *option_name, const char *path, cw_error *error)
{
    return !path || (output_name_fits(option_name, path, &geotiff_format, error) && cw_geotiff_check(path, error));
}

bool request_check_files(const sweep_request *self, const arguments *given, const cw_project *project, cw_error *error)
{
    file_claims claims = {0};
    const bool ok = list_inputs(&claims, &self->plan, given, project, error) &&
                    claim_outputs(&claims, given, CW_NAMES("csv", "series", "mean", "probability", "report"), error) &&
                    claims_leave_free(&claims, "checkpoint", self->progress, error) &&
                    output_name_fits("csv", self->csv, &csv_format, error) &&
                    output_name_fits("series", self->series, &csv_format, error) &&
                    output_name_fits("report", self->report, &html_format, error) &&
                    check_map("mean", self->mean, error) && check_map("probability", self->probability, error);
    claims_release(&claims);
    return ok;
}

static uint64_t hash_file(uint64_t hash, const char *path)
{
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
    if (!file)
        return hash;
    char block[1 << 16];
    for (size_t size = sizeof block; size == sizeof block;)
        hash = cw_hash_bytes(hash, block, size = fread(block, 1, sizeof block, file));
    fclose(file);
    return hash;
}

static uint64_t hash_option(uint64_t hash, const arguments *given, const char *name)
{
    const char *value;
    for (size_t i = 0; (value = option_nth(given, name, i)); i++)
        hash = cw_hash_bytes(cw_hash_bytes(hash, name, strlen(name)), value, strlen(value));
    return hash;
}

uint64_t request_identity(const sweep_request *self, const arguments *given, const cw_project *project)
{
    const int64_t numbers[] = {self->stop_ns, self->interval, self->digest, (int64_t)self->mapped_combinations};
    uint64_t hash = cw_hash_bytes(0, numbers, sizeof numbers);
    for (const char *const *name = CW_NAMES("seeds", "vary", "round-limit", "space", "port"); *name; name++)
        hash = hash_option(hash, given, *name);
    for (const option *each = model_options.options; each->name; each++)
        if (strncmp(each->argument ? each->argument : "", "FILE", strlen("FILE")) != 0)
            hash = hash_option(hash, given, each->name);
    file_claims inputs = {0};
    list_inputs(&inputs, &self->plan, given, project, &(cw_error){""});
    for (size_t i = 0; claimed_path(&inputs, i); i++)
        hash = hash_file(hash, claimed_path(&inputs, i));
    claims_release(&inputs);
    return hash;
}
