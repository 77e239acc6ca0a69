#include "cli/run/logs.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "cli/output_file.h"
#include "kernel/hash.h"

const option_group log_options = {
    "Logs", (const option[]){
                {"log", 'l', "FILE", "write the message log; a name ending in .gz is compressed"},
                {"log-kinds", 'L', "KINDS",
                 "any of I @ * X Y D, and S for each sending too (default Y); without -l, to standard output"},
                {"log-format", 0, "FORMAT", "current (default), or classic for the CD++ web viewer and older tools"},
                {"output", 'o', "FILE", "write the top model's output events; a name ending in .csv gives CSV"},
                {"number-format", 'w', "W-P", "width and decimals of numbers (default 12-5)"},
                {"rule-trace", 'v', "FILE", "write the line and the delay of every rule that fires"},
                {0}}};

static const char *const STREAM_OPTIONS[LOG_STREAMS] = {"log", "output", "rule-trace"};

static bool read_kinds(logs *self, const char *text, cw_error *error)
{
    size_t count = strlen(self->kinds);
    for (const char *each = text; *each; each++) {
        const char kind = (char)toupper((unsigned char)*each);
        if (!strchr("I@*XYDS", kind))
            return cw_error_set(error, "-L: '%c' is not a kind of message; choose from I @ * X Y D S", *each);
        if (kind == 'S')
            self->style.sendings = true;
        else if (!strchr(self->kinds, kind))
            self->kinds[count++] = kind;
    }
    return true;
}

static bool read_number_format(const char *text, cw_log_style *style, cw_error *error)
{
    enum { MOST = 99 };
    char *dash = NULL, *end = NULL;
    const long width = strtol(text, &dash, 10), decimals = *dash == '-' ? strtol(dash + 1, &end, 10) : -1;
    if (dash == text || decimals < 0 || end == dash + 1 || *end || width < 0 || width > MOST || decimals > MOST)
        return cw_error_set(error, "-w: '%s' is not a width and decimals, each from 0 to %d, such as 12-5", text, MOST);
    style->width = (int)width;
    style->decimals = (int)decimals;
    return true;
}

bool logs_configure(logs *self, const arguments *given, cw_error *error)
{
    *self = (logs){.style = {.width = 12, .decimals = 5}};
    for (int i = 0; i < LOG_STREAMS; i++) {
        self->streams[i].path = option_text(given, STREAM_OPTIONS[i]);
        self->streams[i].wanted = self->streams[i].path;
    }
    const char *kinds = option_text(given, "log-kinds"), *format = option_text(given, "number-format");
    self->streams[MESSAGE_LOG].wanted |= kinds != NULL;
    self->kinds[0] = self->streams[RULE_LOG].wanted ? 'R' : '\0';
    if (!self->streams[MESSAGE_LOG].wanted && option_text(given, "log-format"))
        return cw_error_set(error, "--log-format means nothing without -l FILE");
    int dialect = CW_LOG_CURRENT;
    const bool ok = option_choice(given, "log-format", CW_NAMES("current", "classic"), &dialect, error) &&
                    (!self->streams[MESSAGE_LOG].wanted || read_kinds(self, kinds ? kinds : "Y", error)) &&
                    (!format || read_number_format(format, &self->style, error));
    self->style.dialect = (cw_log_dialect)dialect;
    return ok;
}

const char *logs_spool(const logs *self)
{
    for (int i = 0; i < LOG_STREAMS; i++) {
        struct stat status;
        if (self->streams[i].path && (lstat(self->streams[i].path, &status) != 0 || S_ISREG(status.st_mode)))
            return self->streams[i].path;
    }
    return NULL;
}

bool logs_check_spool(const logs *self, uint32_t ranks, const file_claims *claims, cw_error *error)
{
    const char *prefix = ranks > 1 ? logs_spool(self) : NULL;
    for (uint32_t rank = 0; prefix && rank < ranks; rank++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s.rank%u", prefix, rank);
        if (!claims_leave_free(claims, "log", path, error))
            return cw_error_set(error, "%s is where rank %u keeps its share of %s; choose another name", path, rank,
                                prefix);
    }
    return true;
}

/* Tells this log, cut at that size, from another file or from one written in another way. */
static uint64_t signature_of(const logs *self, log_stream stream, uint64_t size)
{
    char tail[4096];
    const size_t wanted = size < sizeof tail ? size : sizeof tail;
    FILE *file = path_has_content(self->streams[stream].path) ? fopen(self->streams[stream].path, "rb") : NULL;
    const size_t found = file && fseeko(file, (off_t)(size - wanted), SEEK_SET) == 0 ? fread(tail, 1, wanted, file) : 0;
    if (file)
        fclose(file);
    uint64_t kinds = 0;
    for (const char *kind = self->kinds; stream == MESSAGE_LOG && *kind; kind++)
        kinds |= *kind == 'R' ? 0 : UINT64_C(1) << *kind % 64;
    const int64_t style[] = {self->style.dialect, self->style.sendings, self->style.width, self->style.decimals};
    return cw_hash_bytes(cw_hash_bytes(kinds, style, sizeof style), tail, found);
}

static bool can_continue(const logs *self, log_stream stream, log_mark mark, cw_error *error)
{
    const char *path = self->streams[stream].path;
    if (!path || (mark.was_open ? signature_of(self, stream, mark.size) == mark.signature : !path_has_content(path)))
        return true;
    return cw_error_set(error, "cannot continue %s: %s", path,
                        mark.was_open
                            ? "it is not the file that the checkpointed run left, or -L, -w or --log-format differs"
                            : "the checkpointed run was not writing it; choose a new name");
}

const char *logs_left_out(const logs *self, const cw_buffer *note)
{
    for (int i = 0; note->size >= LOGS_NOTE_SIZE && i < LOG_STREAMS; i++)
        if (((const log_mark *)note->data)[i].was_open && !self->streams[i].path)
            return STREAM_OPTIONS[i];
    return NULL;
}

static bool ends_in(const char *path, const char *suffix)
{
    return strlen(path) >= strlen(suffix) && !strcasecmp(path + strlen(path) - strlen(suffix), suffix);
}

static bool open_streams(logs *self, const cw_simulation *simulation, const cw_buffer *note, cw_error *error)
{
    log_mark marks[LOG_STREAMS] = {0};
    const bool resumes = note->size >= sizeof marks;
    if (resumes)
        memcpy(marks, note->data, sizeof marks);
    /* Opening cuts a file back, so none is opened unless all can be continued. */
    for (int i = 0; resumes && i < LOG_STREAMS; i++)
        if (!can_continue(self, (log_stream)i, marks[i], error))
            return false;
    for (int i = 0; i < LOG_STREAMS; i++) {
        if (!self->streams[i].wanted)
            continue;
        const char *path = self->streams[i].path;
        cw_log_style style = self->style;
        style.csv = i == OUTPUT_LOG && path && (ends_in(path, ".csv") || ends_in(path, ".csv.gz"));
        self->streams[i].writer = cw_log_open(path, path ? marks[i].size : 0, &style, simulation, error);
        if (!self->streams[i].writer)
            return false;
    }
    return true;
}

bool logs_open(logs *self, cw_world *world, const cw_simulation *simulation, const cw_buffer *note, cw_error *error)
{
    return cw_world_agree(world, cw_world_rank(world) || open_streams(self, simulation, note, error), error);
}

bool logs_sync(logs *self, cw_world *world, cw_buffer *note, cw_error *error)
{
    log_mark marks[LOG_STREAMS] = {0};
    bool ok = true;
    for (int i = 0; ok && i < LOG_STREAMS; i++) {
        if (!self->streams[i].writer || !self->streams[i].path)
            continue;
        ok = cw_log_sync(self->streams[i].writer, &marks[i].size, error);
        marks[i].was_open = true;
        marks[i].signature = signature_of(self, (log_stream)i, marks[i].size);
    }
    ok = ok && (cw_buffer_append(note, marks, sizeof marks) || cw_error_set(error, "out of memory"));
    return cw_world_agree(world, ok, error);
}

bool logs_close(logs *self, cw_world *world, cw_error *error)
{
    bool ok = true;
    for (int i = 0; i < LOG_STREAMS; i++) {
        ok = cw_log_close(self->streams[i].writer, error) && ok;
        self->streams[i].writer = NULL;
    }
    return cw_world_agree(world, ok, error);
}
