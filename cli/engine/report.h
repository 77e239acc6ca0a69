/* The end of a run: its summary, digest, statistics and trace. */
#ifndef CLI_ENGINE_REPORT_H
#define CLI_ENGINE_REPORT_H

#include "cli/engine/session.h"

/* Collective. Success, or STATUS_SIGNALLED if a signal ended the run. */
exit_status report_run(session *self, const cw_results *results, cw_error *error);

#endif
