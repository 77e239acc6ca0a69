/* What the finished members hold between them, which gives the tables their columns. */
#ifndef CLI_SWEEP_SURVEY_H
#define CLI_SWEEP_SURVEY_H

#include "cli/sweep/journal.h"
#include "cli/sweep/request.h"

typedef enum { STAT_COUNT, STAT_SUM, STAT_MEAN, STAT_MIN, STAT_MAX, STATISTICS } statistic;

extern const char *const statistic_names[STATISTICS];

typedef struct {
    char space[CW_NAME_TEXT], port[CW_NAME_TEXT];
    cw_value_set values; /* at any time that was sampled */
} surveyed_track;

typedef struct {
    const sweep_request *request;
    sweep_journal *journal;
    cw_buffer tracks, outputs; /* of surveyed_track and last_output, as first met */
    int64_t end_ns;            /* of the longest series */
    uint64_t failures, warnings;
    bool has_notes;
} sweep_survey;

/* Release the survey even if this fails. */
bool survey_take(sweep_survey *self, const sweep_request *request, sweep_journal *journal, cw_error *error);
void survey_release(sweep_survey *self);
size_t survey_track_count(const sweep_survey *self);
const surveyed_track *survey_track(const sweep_survey *self, size_t index);
size_t survey_output_count(const sweep_survey *self);
const char *survey_output(const sweep_survey *self, size_t index);

/* Where a member's series has that track; SIZE_MAX if it lacks it. */
size_t track_index_in(const cw_series *series, const surveyed_track *track);
/* A track's columns are the statistics, and then the count of each of its values. */
size_t track_columns(const surveyed_track *track);
double track_column(const surveyed_track *track, const cw_plane_summary *summary, size_t column);
/* `?` if the member had no output on that port. */
double last_output_of(const member_result *result, const char *port);

#endif
