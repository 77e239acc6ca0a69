/* Why it rolled back: the file of --rollback-report. */
#ifndef CLI_ENGINE_ROLLBACK_REPORT_H
#define CLI_ENGINE_ROLLBACK_REPORT_H

#include "cli/engine/session.h"
#include "cli/engine/statistics.h"

/* Collective. */
bool rollback_report_write(const session *run, const run_facts *facts, cw_error *error);

#endif
