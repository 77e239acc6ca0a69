#include "celldevs/log/log_writer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/log/log_file.h"
#include "celldevs/log/log_time.h"
#include "celldevs/log/number_text.h"

enum {
    BLOCK_SIZE = 1 << 18,
    PIECE_TEXT = CW_NAME_TEXT + 64,
    SHORT_PIECE = 32,
    KNOWN_NAMES = 1 << 20,
    NAMES_AHEAD = 48,
    ELEMENT_TEXT = 32 /* the longest exact number and its separator */
};

/* A part of a line that the next line is likely to repeat. */
typedef struct {
    size_t length; /* 0 until first used */
    char text[PIECE_TEXT];
} piece;

typedef struct {
    char text[SHORT_PIECE - 1];
    uint8_t length; /* 0 until first used, and for a name too long */
} known_name;

struct cw_log_writer {
    cw_log_file *file;
    cw_log_style style;
    const cw_simulation *names;
    cw_buffer lines; /* the first `used` bytes wait to be written */
    size_t used;
    piece head, tail;
    char head_kind;
    int64_t head_ns;
    uint64_t tail_receiver;
    known_name known[]; /* by id; only the pages in use take memory */
};

#define CSV_HEADING "seconds,port,value\n"
#define PUT(at, literal) ((char *)mempcpy((at), "" literal, sizeof(literal) - 1))

cw_log_writer *cw_log_open(const char *path, uint64_t keep, const cw_log_style *style, const cw_simulation *names,
                           cw_error *error)
{
    cw_log_writer *log = calloc(1, sizeof *log + KNOWN_NAMES * sizeof *log->known);
    if (!log) {
        cw_error_set(error, "out of memory");
        return NULL;
    }
    log->style = *style;
    log->names = names;
    log->file = cw_log_file_open(path, keep, error);
    if (!log->file) {
        free(log);
        return NULL;
    }
    if (!style->csv || keep > 0 || cw_log_file_write(log->file, CSV_HEADING, strlen(CSV_HEADING), error))
        return log;
    cw_log_close(log, error);
    return NULL;
}

static bool flush(cw_log_writer *log, cw_error *error)
{
    const size_t size = log->used;
    log->used = 0;
    return cw_log_file_write(log->file, log->lines.data, size, error);
}

/* Where the next `size` bytes may go, or NULL. */
static inline char *make_room(cw_log_writer *log, size_t size, cw_error *error)
{
    if (log->used + size > log->lines.size) {
        if (!flush(log, error))
            return NULL;
        if (!cw_buffer_resize(&log->lines, size > BLOCK_SIZE ? size : BLOCK_SIZE)) {
            cw_error_set(error, "out of memory");
            return NULL;
        }
    }
    return (char *)log->lines.data + log->used;
}

static size_t longest_line(const cw_log_writer *log, size_t port_length, cw_value value)
{
    return 3 * PIECE_TEXT + 2 * port_length + CW_NUMBER_TEXT + (size_t)(log->style.width + log->style.decimals) +
           ELEMENT_TEXT * (size_t)value.length;
}

static char *put_bytes(char *at, cw_value value)
{
    at = PUT(at, "0x");
    for (uint32_t i = 0; i < value.length; i++)
        at += sprintf(at, "%02x", ((const unsigned char *)value.bytes)[i]);
    return at;
}

static inline char *put_value(const cw_log_writer *log, char *at, cw_value value)
{
    if (value.kind == CW_NUMBER)
        return cw_put_fixed(at, value.numbers[0], log->style.width, log->style.decimals);
    return value.kind == CW_TUPLE ? cw_put_tuple(at, value, cw_put_brief) : put_bytes(at, value);
}

static char *spell_name(const cw_log_writer *log, char *at, uint64_t id)
{
    if (id == 0 && log->style.dialect == CW_LOG_CLASSIC)
        at = PUT(at, "Root");
    else
        at += cw_simulation_name(log->names, id, at);
    at = id < 10 ? PUT(at, "(0") : PUT(at, "(");
    return PUT(cw_put_unsigned(at, id), ")");
}

/* Spelling a cell's name costs as much as all the rest of its line. */
static inline char *put_name(cw_log_writer *log, char *at, uint64_t id)
{
    if (id >= KNOWN_NAMES)
        return spell_name(log, at, id);
    known_name *name = &log->known[id];
    /* Ids rise within a time stamp, by steps too uneven for the processor to follow. */
    for (uint64_t ahead = NAMES_AHEAD; ahead < NAMES_AHEAD + 8 && id + ahead < KNOWN_NAMES; ahead += 2)
        __builtin_prefetch(name + ahead);
    if (name->length) {
        memcpy(at, name, sizeof *name);
        return at + name->length;
    }
    char *end = spell_name(log, at, id);
    memcpy(name->text, at, sizeof name->text);
    name->length = (size_t)(end - at) <= sizeof name->text ? (uint8_t)(end - at) : 0;
    return end;
}

/* A copy of fixed size needs no call. */
static inline char *put_piece(char *at, const piece *part)
{
    memcpy(at, part->text, SHORT_PIECE);
    if (part->length > SHORT_PIECE)
        memcpy(at, part->text, part->length);
    return at + part->length;
}

/* All that comes before the sender. */
static char *put_head(cw_log_writer *log, char *at, char kind, int64_t ns)
{
    if (log->head_kind != kind || log->head_ns != ns) {
        char *end = stpcpy(log->head.text, log->style.dialect == CW_LOG_CLASSIC ? "Mensaje " : "0 / L / ");
        *end++ = kind;
        end = PUT(cw_put_log_time(PUT(end, " / "), ns, log->style.dialect), " / ");
        log->head.length = (size_t)(end - log->head.text);
        log->head_kind = kind;
        log->head_ns = ns;
    }
    return put_piece(at, &log->head);
}

static char *put_tail(cw_log_writer *log, char *at, uint64_t receiver)
{
    if (!log->tail.length || log->tail_receiver != receiver) {
        char *end = stpcpy(log->tail.text, log->style.dialect == CW_LOG_CLASSIC ? " para " : " / ");
        end = PUT(put_name(log, end, receiver), "\n");
        log->tail.length = (size_t)(end - log->tail.text);
        log->tail_receiver = receiver;
    }
    return put_piece(at, &log->tail);
}

static bool write_message(cw_log_writer *log, const cw_logged_message *message, bool as_sent, cw_error *error)
{
    const size_t port_length = message->port ? strlen(message->port) : 0;
    char *at = make_room(log, longest_line(log, port_length, message->value), error);
    if (!at)
        return false;
    if (as_sent)
        at = PUT(at, " << ");
    at = put_name(log, put_head(log, at, message->kind, message->ns), message->sender);
    if (message->port) {
        at = mempcpy(PUT(at, " / "), message->port, port_length);
        at = put_value(log, PUT(at, " / "), message->value);
    } else if (message->kind == 'D') {
        at = cw_put_log_time(PUT(at, " / "), message->advance, log->style.dialect);
    }
    log->used = (size_t)(put_tail(log, at, message->receiver) - (char *)log->lines.data);
    return true;
}

bool cw_log_message(cw_log_writer *log, const cw_logged_message *message, cw_error *error)
{
    if (message->kind == '@' && log->style.dialect == CW_LOG_CLASSIC) /* which had no collect phase */
        return true;
    return (!log->style.sendings || write_message(log, message, true, error)) &&
           write_message(log, message, false, error);
}

static char *put_output_line(const cw_log_writer *log, char *at, int64_t ns, const char *port, cw_value value)
{
    at = stpcpy(PUT(cw_put_log_time(at, ns, log->style.dialect), " "), port);
    return put_value(log, PUT(at, " "), value);
}

/* A spreadsheet would run a field that starts like a formula, unless an apostrophe comes first. */
static char *put_csv_text(char *at, const char *text)
{
    const bool quoted = strpbrk(text, ",\"\r\n");
    if (quoted)
        *at++ = '"';
    if (strspn(text, "=+-@\t\r"))
        *at++ = '\'';
    for (; *text; text++) {
        if (*text == '"')
            *at++ = '"';
        *at++ = *text;
    }
    return quoted ? PUT(at, "\"") : at;
}

/* An undefined number is an empty field. */
static char *put_csv_line(char *at, int64_t ns, const char *port, cw_value value)
{
    at = PUT(put_csv_text(PUT(cw_put_exact(at, (double)ns / CW_SECOND), ","), port), ",");
    if (value.kind == CW_TUPLE)
        return PUT(cw_put_tuple(PUT(at, "\""), value, cw_put_exact), "\"");
    if (value.kind == CW_BYTES)
        return put_bytes(at, value);
    return isnan(value.numbers[0]) ? at : cw_put_exact(at, value.numbers[0]);
}

bool cw_log_output(cw_log_writer *log, int64_t ns, const char *port, cw_value value, cw_error *error)
{
    char *at = make_room(log, longest_line(log, strlen(port), value), error);
    if (!at)
        return false;
    at = log->style.csv ? put_csv_line(at, ns, port, value) : put_output_line(log, at, ns, port, value);
    log->used = (size_t)(PUT(at, "\n") - (char *)log->lines.data);
    return true;
}

bool cw_log_sync(cw_log_writer *log, uint64_t *size, cw_error *error)
{
    return flush(log, error) && cw_log_file_sync(log->file, size, error);
}

bool cw_log_close(cw_log_writer *log, cw_error *error)
{
    if (!log)
        return true;
    const bool flushed = flush(log, error);
    const bool closed = cw_log_file_close(log->file, error);
    cw_buffer_release(&log->lines);
    free(log);
    return flushed && closed;
}
