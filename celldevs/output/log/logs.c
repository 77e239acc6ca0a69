/* The text that a run writes as it goes: the message log, the output events and the trace of rules. */
#include <cellwarp/output.h>

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "celldevs/output/log/log_file.h"
#include "celldevs/output/log/log_writer.h"
#include "celldevs/output/paths.h"
#include "celldevs/output/warning.h"

typedef enum { MESSAGE_LOG, OUTPUT_LOG, RULE_LOG, LOG_STREAMS } log_stream;

struct cw_logs {
    cw_world *world;
    cw_message_sink sink;
    cw_log_style style;
    char kinds[16];
    void *user;
    cw_warning_handler *on_warning;
    struct {
        bool wanted;
        const char *path; /* NULL for standard output */
        cw_log_writer *writer;
    } streams[LOG_STREAMS];
};

/* A checkpoint's note begins with one for each stream. */
typedef struct {
    uint64_t was_open, size, signature;
} log_mark;

_Static_assert(CW_LOGS_NOTE_SIZE == LOG_STREAMS * sizeof(log_mark), "stored checkpoints have this layout");

static bool read_kinds(cw_logs *self, const char *text, cw_error *error)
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

static bool refuse_unopened(cw_error *error)
{
    return cw_error_set(error, "the logs are not open; call cw_logs_open before the first run");
}

static bool write_message(void *user, const cw_logged_message *message, cw_error *error)
{
    cw_log_writer *writer = ((cw_logs *)user)->streams[message->kind == 'R' ? RULE_LOG : MESSAGE_LOG].writer;
    return writer ? cw_log_message(writer, message, error) : refuse_unopened(error);
}

static bool write_output(void *user, int64_t ns, const char *port, cw_value value, cw_error *error)
{
    cw_log_writer *writer = ((cw_logs *)user)->streams[OUTPUT_LOG].writer;
    return writer ? cw_log_output(writer, ns, port, value, error) : refuse_unopened(error);
}

static bool after_shares(void *user, cw_error *error)
{
    const cw_logs *self = user;
    for (int i = 0; i < LOG_STREAMS; i++)
        if (self->streams[i].writer && !cw_log_end_shares(self->streams[i].writer, error))
            return false;
    return true;
}

static bool configure(cw_logs *self, const cw_log_options *options, cw_error *error)
{
    const cw_number_format numbers = options->numbers ? *options->numbers : (cw_number_format){12, 5};
    if ((unsigned)numbers.width > CW_MAX_NUMBER_WIDTH || (unsigned)numbers.decimals > CW_MAX_NUMBER_WIDTH)
        return cw_error_set(error, "the width and the decimals of numbers must be from 0 to %d", CW_MAX_NUMBER_WIDTH);
    self->style = (cw_log_style){.dialect = options->dialect, .width = numbers.width, .decimals = numbers.decimals};
    self->user = options->user;
    self->on_warning = options->on_warning;
    const char *const paths[LOG_STREAMS] = {options->messages, options->outputs, options->rules};
    for (int i = 0; i < LOG_STREAMS; i++) {
        self->streams[i].path = paths[i];
        self->streams[i].wanted = paths[i] || (i == MESSAGE_LOG && options->kinds);
    }
    self->kinds[0] = options->rules ? 'R' : '\0';
    self->sink = (cw_message_sink){.user = self,
                                   .kinds = self->kinds,
                                   .on_message = write_message,
                                   .on_output = options->outputs ? write_output : NULL,
                                   .after_shares = after_shares};
    return !self->streams[MESSAGE_LOG].wanted || read_kinds(self, options->kinds ? options->kinds : "Y", error);
}

cw_logs *cw_logs_create(cw_world *world, const cw_log_options *options, cw_error *error)
{
    cw_logs *self = calloc(1, sizeof *self);
    if (!self) {
        cw_error_set(error, "out of memory");
        return NULL;
    }
    self->world = world;
    if (configure(self, options, error))
        return self;
    free(self);
    return NULL;
}

const cw_message_sink *cw_logs_sink(cw_logs *self)
{
    return &self->sink;
}

/* Tells this log, cut at that size, from another file or from one written in another way. */
static uint64_t signature_of(const cw_logs *self, log_stream stream, uint64_t size)
{
    uint64_t kinds = 0;
    for (const char *kind = self->kinds; stream == MESSAGE_LOG && *kind; kind++)
        kinds |= *kind == 'R' ? 0 : UINT64_C(1) << *kind % 64;
    const int64_t style[] = {self->style.dialect, self->style.sendings, self->style.width, self->style.decimals};
    return cw_log_file_signature(self->streams[stream].path, size, cw_hash_bytes(kinds, style, sizeof style));
}

static bool can_continue(const cw_logs *self, log_stream stream, log_mark mark, cw_error *error)
{
    const char *path = self->streams[stream].path;
    if (!path || (mark.was_open ? signature_of(self, stream, mark.size) == mark.signature : !cw_path_has_content(path)))
        return true;
    return cw_error_set(error, "cannot continue %s: %s", path,
                        mark.was_open
                            ? "it is not the file that the checkpointed run left, or -L, -w or --log-format differs"
                            : "the checkpointed run was not writing it; choose a new name");
}

static void warn_of_left_out(const cw_logs *self, const log_mark *marks)
{
    static const char *const options[LOG_STREAMS] = {"log", "output", "rule-trace"};
    for (int i = 0; i < LOG_STREAMS; i++) {
        if (marks[i].was_open && !self->streams[i].path) {
            cw_output_warn(self->on_warning, self->user,
                           "the checkpointed run had --%s and this one has not; no later run can continue that file",
                           options[i]);
            return;
        }
    }
}

static bool ends_in(const char *path, const char *suffix)
{
    return strlen(path) >= strlen(suffix) && !strcasecmp(path + strlen(path) - strlen(suffix), suffix);
}

bool cw_logs_open(cw_logs *self, const cw_simulation *simulation, const cw_buffer *note, cw_error *error)
{
    log_mark marks[LOG_STREAMS] = {0};
    const bool resumes = note && note->size >= sizeof marks;
    if (resumes)
        memcpy(marks, note->data, sizeof marks);
    const bool leads = cw_world_rank(self->world) == 0;
    if (leads)
        warn_of_left_out(self, marks);
    /* Opening cuts a file back, so none is opened unless all can be continued. */
    bool ok = true;
    for (int i = 0; ok && leads && resumes && i < LOG_STREAMS; i++)
        ok = can_continue(self, (log_stream)i, marks[i], error);
    if (!cw_world_agree(self->world, ok, error))
        return false;
    for (int i = 0; i < LOG_STREAMS; i++) {
        if (!self->streams[i].wanted)
            continue;
        const char *path = self->streams[i].path;
        cw_log_style style = self->style;
        style.csv = i == OUTPUT_LOG && path && (ends_in(path, ".csv") || ends_in(path, ".csv.gz"));
        self->streams[i].writer = cw_log_open(self->world, path, path ? marks[i].size : 0, &style, simulation, error);
        if (!self->streams[i].writer)
            return false;
    }
    return true;
}

bool cw_logs_save(cw_logs *self, cw_buffer *note, cw_error *error)
{
    log_mark marks[LOG_STREAMS] = {0};
    bool ok = true;
    for (int i = 0; ok && i < LOG_STREAMS; i++) {
        if (!self->streams[i].writer || !self->streams[i].path)
            continue;
        ok = cw_log_sync(self->streams[i].writer, &marks[i].size, error);
        marks[i].was_open = true;
        marks[i].signature = cw_world_rank(self->world) ? 0 : signature_of(self, (log_stream)i, marks[i].size);
    }
    ok = ok && (cw_buffer_append(note, marks, sizeof marks) || cw_error_set(error, "out of memory"));
    return cw_world_agree(self->world, ok, error);
}

bool cw_logs_close(cw_logs *self, cw_error *error)
{
    if (!self)
        return true;
    bool ok = true;
    for (int i = 0; i < LOG_STREAMS; i++)
        ok = cw_log_close(self->streams[i].writer, error) && ok;
    free(self);
    return ok;
}
