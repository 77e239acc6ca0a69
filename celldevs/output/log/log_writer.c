#include "celldevs/output/log/log_writer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/format/text/number_text.h"
#include "celldevs/output/csv_text.h"
#include "celldevs/output/log/log_file.h"
#include "celldevs/output/log/log_time.h"
#include "devs/layer.h"

enum {
    BLOCK_SIZE = 1 << 18,
    PIECE_TEXT = CW_NAME_TEXT + 64,
    SHORT_PIECE = 32,
    CONTENT_TEXT = 47,
    KNOWN_CONTENT_BITS = 8,
    ELEMENT_TEXT = 32 /* the longest exact number and its separator */
};

/* A part of a line that the next line is likely to repeat. */
typedef struct {
    size_t length; /* 0 until first used */
    char text[PIECE_TEXT];
} piece;

/* A port and a number, as a line shows them. Most models take few values. */
typedef struct {
    const char *port; /* NULL until first used, and for a text too long */
    uint64_t bits;
    char text[CONTENT_TEXT];
    uint8_t length;
} known_content;

struct cw_log_writer {
    cw_world *world;
    cw_log_file *file;      /* on rank 0 */
    cw_shared_file *shared; /* the same file, if all ranks can write it */
    cw_log_style style;
    const cw_simulation *names;
    cw_buffer lines; /* that wait to be written */
    size_t block_end;
    piece head, row, tail;
    char head_kind;
    int64_t head_ns;
    cw_id_range row_ids; /* whose names begin with `row` */
    uint64_t tail_receiver;
    known_content contents[1 << KNOWN_CONTENT_BITS];
};

#define PUT(at, literal) ((char *)mempcpy((at), "" literal, sizeof(literal) - 1))

static bool open_file(cw_log_writer *log, const char *path, uint64_t keep, cw_error *error)
{
    log->file = cw_log_file_open(path, keep, error);
    return log->file && (!log->style.csv || keep > 0 ||
                         cw_log_file_write(log->file, CW_OUTPUTS_HEADING, strlen(CW_OUTPUTS_HEADING), error));
}

/* False if closing the file fails. */
static bool destroy(cw_log_writer *log, cw_error *error)
{
    const bool closed = !log->file || cw_log_file_close(log->file, error);
    cw_buffer_release(&log->lines);
    free(log);
    return closed;
}

cw_log_writer *cw_log_open(cw_world *world, const char *path, uint64_t keep, const cw_log_style *style,
                           const cw_simulation *names, cw_error *error)
{
    cw_log_writer *log = calloc(1, sizeof *log);
    if (log) {
        log->world = world;
        log->style = *style;
        log->names = names;
    }
    const bool ok =
        log ? cw_world_rank(world) > 0 || open_file(log, path, keep, error) : cw_error_set(error, "out of memory");
    if (cw_world_agree(world, ok, error) && log) {
        log->shared = cw_shared_file_open(world, log->file && cw_log_file_is_plain(log->file) ? path : NULL, path);
        return log;
    }
    if (log)
        destroy(log, &(cw_error){""});
    return NULL;
}

static bool write_on_rank_0(void *file, const void *bytes, size_t size, cw_error *error)
{
    return cw_log_file_write(file, bytes, size, error);
}

static bool flush(cw_log_writer *log, cw_error *error)
{
    const bool ok =
        log->shared ? cw_shared_file_append(log->shared, &log->lines, error)
                    : cw_world_funnel(log->world, log->lines.data, log->lines.size, write_on_rank_0, log->file, error);
    log->lines.size = log->block_end = 0;
    return ok;
}

/* One rank writes whenever a block is full. */
bool cw_log_end_shares(cw_log_writer *log, cw_error *error)
{
    return cw_world_size(log->world) == 1 || flush(log, error);
}

static __attribute__((noinline)) bool begin_block(cw_log_writer *log, size_t size, cw_error *error)
{
    if (log->shared)
        cw_shared_file_advance(log->shared, BLOCK_SIZE);
    else if (cw_world_size(log->world) == 1 && !flush(log, error))
        return false;
    const size_t end = log->lines.size + (size > BLOCK_SIZE ? size : BLOCK_SIZE);
    if (!cw_buffer_reserve(&log->lines, end))
        return cw_error_set(error, "out of memory");
    log->block_end = end;
    return true;
}

/* Where the next `size` bytes may go, or NULL. */
static inline char *make_room(cw_log_writer *log, size_t size, cw_error *error)
{
    return log->lines.size + size <= log->block_end || begin_block(log, size, error)
               ? (char *)log->lines.data + log->lines.size
               : NULL;
}

static size_t longest_line(const cw_log_writer *log, size_t port_length, cw_value value)
{
    return 3 * PIECE_TEXT + 2 * port_length + CW_NUMBER_TEXT + (size_t)(log->style.width + log->style.decimals) +
           ELEMENT_TEXT * (size_t)value.length;
}

static inline char *put_value(const cw_log_writer *log, char *at, cw_value value)
{
    if (value.kind == CW_NUMBER)
        return cw_put_fixed(at, value.numbers[0], log->style.width, log->style.decimals);
    return value.kind == CW_TUPLE ? cw_put_tuple(at, value, cw_put_brief) : cw_put_bytes(at, value);
}

static inline char *put_id(char *at, uint64_t id)
{
    at = id < 10 ? PUT(at, "(0") : PUT(at, "(");
    return PUT(cw_put_unsigned(at, id), ")");
}

static char *spell_name(const cw_log_writer *log, char *at, uint64_t id)
{
    return id == 0 && log->style.dialect == CW_DIALECT_CLASSIC ? PUT(at, "Root")
                                                               : at + cw_simulation_name(log->names, id, at);
}

/* A copy of fixed size needs no call. */
static inline char *put_piece(char *at, const piece *part)
{
    memcpy(at, part->text, SHORT_PIECE);
    if (part->length > SHORT_PIECE)
        memcpy(at, part->text, part->length);
    return at + part->length;
}

/* Spelling a cell's name costs as much as all the rest of its line, so what it shares with its row is kept. */
static __attribute__((noinline)) char *spell_sender(cw_log_writer *log, char *at, uint64_t id)
{
    char *end = spell_name(log, log->row.text, id);
    log->row.length = (size_t)(end - log->row.text);
    at = put_piece(at, &log->row);
    log->row_ids = cw_row_of_id(log->names, id);
    while (log->row_ids.count && end[-1] != ',' && end[-1] != '(')
        end--;
    log->row.length = (size_t)(end - log->row.text);
    return at;
}

static inline char *put_sender(cw_log_writer *log, char *at, uint64_t id)
{
    const uint64_t column = id - log->row_ids.first;
    return put_id(column < log->row_ids.count ? PUT(cw_put_unsigned(put_piece(at, &log->row), column), ")")
                                              : spell_sender(log, at, id),
                  id);
}

/* All that comes before the sender. */
static __attribute__((noinline)) void spell_head(cw_log_writer *log, char kind, int64_t ns)
{
    char *end = stpcpy(log->head.text, log->style.dialect == CW_DIALECT_CLASSIC ? "Mensaje " : "0 / L / ");
    *end++ = kind;
    end = PUT(cw_put_log_time(PUT(end, " / "), ns, log->style.dialect), " / ");
    log->head.length = (size_t)(end - log->head.text);
    log->head_kind = kind;
    log->head_ns = ns;
}

static __attribute__((noinline)) void spell_tail(cw_log_writer *log, uint64_t receiver)
{
    char *end = stpcpy(log->tail.text, log->style.dialect == CW_DIALECT_CLASSIC ? " para " : " / ");
    end = PUT(put_id(spell_name(log, end, receiver), receiver), "\n");
    log->tail.length = (size_t)(end - log->tail.text);
    log->tail_receiver = receiver;
}

/* All that comes between the sender and the receiver. */
static __attribute__((noinline)) char *spell_content(const cw_log_writer *log, char *at,
                                                     const cw_logged_message *message)
{
    if (message->port)
        return put_value(log, PUT(stpcpy(PUT(at, " / "), message->port), " / "), message->value);
    return message->kind == 'D' ? cw_put_log_time(PUT(at, " / "), message->advance, log->style.dialect) : at;
}

static inline char *put_content(cw_log_writer *log, char *at, const cw_logged_message *message)
{
    if (!message->port || message->value.kind != CW_NUMBER)
        return spell_content(log, at, message);
    uint64_t bits;
    memcpy(&bits, message->value.numbers, sizeof bits);
    known_content *known = &log->contents[cw_hash_pair(bits, (uintptr_t)message->port) >> (64 - KNOWN_CONTENT_BITS)];
    if (known->port == message->port && known->bits == bits) {
        memcpy(at, known->text, sizeof known->text);
        return at + known->length;
    }
    char *end = spell_content(log, at, message);
    known->port = end - at <= CONTENT_TEXT ? message->port : NULL;
    known->bits = bits;
    known->length = (uint8_t)(end - at);
    memcpy(known->text, at, sizeof known->text);
    return end;
}

static bool write_message(cw_log_writer *log, const cw_logged_message *message, bool as_sent, cw_error *error)
{
    char *at = make_room(log, longest_line(log, message->port ? strlen(message->port) : 0, message->value), error);
    if (!at)
        return false;
    if (log->head_kind != message->kind || log->head_ns != message->ns)
        spell_head(log, message->kind, message->ns);
    if (!log->tail.length || log->tail_receiver != message->receiver)
        spell_tail(log, message->receiver);
    at = put_piece(as_sent ? PUT(at, " << ") : at, &log->head);
    at = put_content(log, put_sender(log, at, message->sender), message);
    log->lines.size = (size_t)(put_piece(at, &log->tail) - (char *)log->lines.data);
    return true;
}

bool cw_log_message(cw_log_writer *log, const cw_logged_message *message, cw_error *error)
{
    if (message->kind == '@' && log->style.dialect == CW_DIALECT_CLASSIC) /* which had no collect phase */
        return true;
    return (!log->style.sendings || write_message(log, message, true, error)) &&
           write_message(log, message, false, error);
}

static char *put_output_line(const cw_log_writer *log, char *at, int64_t ns, const char *port, cw_value value)
{
    at = stpcpy(PUT(cw_put_log_time(at, ns, log->style.dialect), " "), port);
    return put_value(log, PUT(at, " "), value);
}

static char *put_csv_line(char *at, int64_t ns, const char *port, cw_value value)
{
    at = PUT(cw_put_csv_text(PUT(cw_put_exact(at, (double)ns / CW_SECOND), ","), port), ",");
    return cw_put_csv_value(at, value);
}

bool cw_log_output(cw_log_writer *log, int64_t ns, const char *port, cw_value value, cw_error *error)
{
    char *at = make_room(log, longest_line(log, strlen(port), value), error);
    if (!at)
        return false;
    at = log->style.csv ? put_csv_line(at, ns, port, value) : put_output_line(log, at, ns, port, value);
    log->lines.size = (size_t)(PUT(at, "\n") - (char *)log->lines.data);
    return true;
}

bool cw_log_sync(cw_log_writer *log, uint64_t *size, cw_error *error)
{
    if (!flush(log, error))
        return false;
    return log->shared ? cw_shared_file_sync(log->shared, size, error)
                       : cw_world_agree(log->world, !log->file || cw_log_file_sync(log->file, size, error), error);
}

/* On several ranks only a batch that failed leaves lines waiting, and they would follow a gap. */
bool cw_log_close(cw_log_writer *log, cw_error *error)
{
    if (!log)
        return true;
    cw_world *world = log->world;
    const bool flushed = cw_world_size(world) > 1 || flush(log, error);
    const bool written = cw_shared_file_close(log->shared, error) && flushed;
    return cw_world_agree(world, destroy(log, error) && written, error);
}
