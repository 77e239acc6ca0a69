#include "cli/sweep/survey.h"

#include <math.h>

const char *const statistic_names[STATISTICS] = {"count", "sum", "mean", "min", "max"};

size_t survey_track_count(const sweep_survey *self)
{
    return self->tracks.size / sizeof(surveyed_track);
}

const surveyed_track *survey_track(const sweep_survey *self, size_t index)
{
    return (const surveyed_track *)self->tracks.data + index;
}

size_t survey_output_count(const sweep_survey *self)
{
    return self->outputs.size / sizeof(last_output);
}

const char *survey_output(const sweep_survey *self, size_t index)
{
    return ((const last_output *)self->outputs.data)[index].port;
}

static bool is_named(const surveyed_track *track, cw_series_track names)
{
    return !strncmp(track->space, names.space, CW_NAME_TEXT - 1) && !strncmp(track->port, names.port, CW_NAME_TEXT - 1);
}

size_t track_index_in(const cw_series *series, const surveyed_track *track)
{
    for (size_t i = 0; series && cw_series_track_at(series, i).space; i++)
        if (is_named(track, cw_series_track_at(series, i)))
            return i;
    return SIZE_MAX;
}

size_t track_columns(const surveyed_track *track)
{
    return STATISTICS + track->values.count;
}

double track_column(const surveyed_track *track, const cw_plane_summary *summary, size_t column)
{
    const double statistics[] = {(double)summary->count, summary->sum, summary->mean, summary->least, summary->most};
    return column < STATISTICS ? statistics[column]
                               : (double)cw_summary_count_of(summary, track->values.values[column - STATISTICS]);
}

double last_output_of(const member_result *result, const char *port)
{
    last_output output;
    for (size_t i = 0; result_output(result, i, &output); i++)
        if (!strcmp(output.port, port))
            return output.value;
    return NAN;
}

static surveyed_track *meet_track(sweep_survey *self, cw_series_track names)
{
    size_t index = 0;
    while (index < survey_track_count(self) && !is_named(survey_track(self, index), names))
        index++;
    if (index == survey_track_count(self)) {
        surveyed_track track = {0};
        strncpy(track.space, names.space, CW_NAME_TEXT - 1);
        strncpy(track.port, names.port, CW_NAME_TEXT - 1);
        if (!cw_buffer_append(&self->tracks, &track, sizeof track))
            return NULL;
    }
    return (surveyed_track *)self->tracks.data + index;
}

static bool meet_outputs(sweep_survey *self, const member_result *result)
{
    last_output output;
    for (size_t i = 0; result_output(result, i, &output); i++) {
        size_t index = 0;
        while (index < survey_output_count(self) && strcmp(survey_output(self, index), output.port) != 0)
            index++;
        if (index == survey_output_count(self) && !cw_buffer_append(&self->outputs, &output, sizeof output))
            return false;
    }
    return true;
}

static bool meet_member(void *user, const member_result *result, cw_series *series, cw_error *error)
{
    sweep_survey *self = user;
    self->failures += !series;
    if (!series)
        return true;
    const sweep_request *request = self->request;
    const int64_t end_ns = request->stop_ns == CW_NEVER ? result->head.last_ns : request->stop_ns;
    const int64_t interval = cw_series_interval(request->interval, end_ns);
    const int64_t first_ns = request->interval == CW_NEVER ? end_ns : 0;
    if (cw_series_track_at(series, 0).space && !cw_series_at(series, first_ns))
        return cw_error_set(error, "a stored member lacks the start of its series; remove %s to start the sweep anew",
                            self->journal->folder);
    self->end_ns = end_ns > self->end_ns ? end_ns : self->end_ns;
    cw_error notes;
    self->has_notes |= *result_text(result, &notes) != '\0';
    self->warnings += strstr(notes.message, "warning: ") != NULL;
    for (size_t i = 0; cw_series_track_at(series, i).space; i++) {
        surveyed_track *track = meet_track(self, cw_series_track_at(series, i));
        if (!track)
            return cw_error_set(error, "out of memory");
        for (int64_t ns = first_ns; ns != CW_NEVER && !track->values.has_many;
             ns = cw_series_time_after(ns, interval, end_ns))
            cw_value_set_add(&track->values, cw_series_at(series, ns) + i);
    }
    return meet_outputs(self, result) || cw_error_set(error, "out of memory");
}

bool survey_take(sweep_survey *self, const sweep_request *request, sweep_journal *journal, cw_error *error)
{
    *self = (sweep_survey){request, .journal = journal};
    return journal_visit(journal, 0, request->plan.members, meet_member, self, error);
}

void survey_release(sweep_survey *self)
{
    cw_buffer_release(&self->tracks);
    cw_buffer_release(&self->outputs);
}
