/* What the options of `cellwarp sweep` ask for. */
#ifndef CLI_SWEEP_REQUEST_H
#define CLI_SWEEP_REQUEST_H

#include <limits.h>

#include "cli/model/model_source.h"
#include "cli/sweep/plan.h"

enum { COMBINATIONS_DRAWN = 8 };

extern const option_group sweep_options, sweep_result_options;

typedef struct {
    sweep_plan plan;
    uint32_t group_size;
    rules_mode rules;
    int64_t stop_ns;
    int64_t interval; /* of the members' series: CW_NEVER if only their ends are wanted */
    const char *csv, *series, *mean, *probability, *report;
    const char *space, *port;
    bool digest;
    uint64_t mapped_combinations; /* so many of the first need maps */
    const char *progress;         /* the folder, which is `default_progress` unless the user named one */
    bool must_resume;
    char default_progress[PATH_MAX];
} sweep_request;

/* A failure is a wrong call. Release the plan in either case. */
bool request_read(sweep_request *self, const arguments *given, uint32_t ranks, cw_error *error);
/* On rank 0: refuses outputs that would fail or destroy something. */
bool request_check_files(const sweep_request *self, const arguments *given, const cw_project *project, cw_error *error);
/* On rank 0: a hash of the options that shape the members' results, and of the files that they read. */
uint64_t request_identity(const sweep_request *self, const arguments *given, const cw_project *project);

#endif
