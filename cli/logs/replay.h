/* Plays a log back into a grid of cells. */
#ifndef CLI_LOGS_REPLAY_H
#define CLI_LOGS_REPLAY_H

#include "celldevs/log/log_reader.h"
#include "cli/logs/cell_grid.h"
#include "cli/model/model_source.h"

typedef struct {
    cell_grid grid;
    int64_t last_ns, next_ns; /* of the last output played, and of the first still to come, or CW_NEVER */
    uint64_t last_line;
    cw_log_dialect dialect;

    cw_log_reader *reader;
    const cw_cell_output *next;
    cw_project *project;
    cw_simulation *simulation;   /* never run: it holds the initial values and the layers */
    char (*names)[CW_NAME_TEXT]; /* without a model: the space's, then the ports' */
} replay;

/* A NULL path is standard input, and a NULL space the first. The model gives the size and the initial values. Without
 * one the log is read twice, and a cell is `?` until its first output. Call replay_close even if this fails. */
bool replay_open(replay *self, const char *log_path, const model_source *model, const char *space, cw_error *error);
/* Plays all outputs up to and including that time. */
bool replay_until(replay *self, int64_t ns, cw_error *error);
void replay_close(replay *self);

#endif
