/* The text that a run writes as it goes: the message log, the output events and the trace of rules. */
#ifndef CLI_RUN_LOGS_H
#define CLI_RUN_LOGS_H

#include "celldevs/log/log_writer.h"
#include "cli/file_claims.h"

extern const option_group log_options;

typedef enum { MESSAGE_LOG, OUTPUT_LOG, RULE_LOG, LOG_STREAMS } log_stream;

typedef struct {
    cw_log_style style;
    char kinds[16];
    struct {
        bool wanted;
        const char *path;      /* NULL for standard output */
        cw_log_writer *writer; /* on rank 0 */
    } streams[LOG_STREAMS];
} logs;

/* A checkpoint's note begins with one for each stream. */
typedef struct {
    uint64_t was_open, size, signature;
} log_mark;

enum { LOGS_NOTE_SIZE = LOG_STREAMS * sizeof(log_mark) };

/* A failure is a wrong call. */
bool logs_configure(logs *self, const arguments *given, cw_error *error);
/* Where the ranks' own files go while the run lasts, or NULL. */
const char *logs_spool(const logs *self);
/* After all claims: no result may have the name of one of those files, as they are removed at the end. */
bool logs_check_spool(const logs *self, uint32_t ranks, const file_claims *claims, cw_error *error);
/* The option for a file that the run being resumed was writing and this one is not; or NULL. */
const char *logs_left_out(const logs *self, const cw_buffer *note);
/* These three are collective. `note` is empty, or what logs_sync gave for the checkpoint being resumed. */
bool logs_open(logs *self, cw_world *world, const cw_simulation *simulation, const cw_buffer *note, cw_error *error);
bool logs_sync(logs *self, cw_world *world, cw_buffer *note, cw_error *error);
bool logs_close(logs *self, cw_world *world, cw_error *error);

static inline bool logs_write(logs *self, const cw_logged_message *message, cw_error *error)
{
    return cw_log_message(self->streams[message->kind == 'R' ? RULE_LOG : MESSAGE_LOG].writer, message, error);
}

#endif
