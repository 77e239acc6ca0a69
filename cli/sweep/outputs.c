#include "cli/sweep/outputs.h"

#include "cli/sweep/mean_series.h"
#include "cli/sweep/member_table.h"
#include "cli/sweep/report.h"

typedef struct {
    const sweep_plan *plan;
    cell_sums *sums;
    map_kind kind;
    char label[VALUE_TEXT];
} band_source;

static const double *read_band(void *user, uint32_t band, const char **name, cw_error *error)
{
    band_source *source = user;
    *name = *plan_label(source->plan, band, source->label) ? source->label
            : source->kind == MAP_MEAN                     ? "mean"
                                                           : "probability of change";
    return cell_sums_map(source->sums, band, source->kind, error);
}

static bool write_maps(const char *path, const combination_loader *model, cell_sums *sums, map_kind kind,
                       cw_error *error)
{
    const loaded_combination *reference = &model->reference;
    band_source source = {&model->request->plan, sums, .kind = kind};
    return !path || cw_write_geotiff_bands(reference->space, landscape_of_space(reference->project, reference->space),
                                           (uint32_t)source.plan->combinations, read_band, &source, path, error);
}

static bool write_table(const char *path, const sweep_survey *survey,
                        bool (*print)(const sweep_survey *, FILE *, cw_error *), cw_error *error)
{
    cw_output_file file;
    return !path || (cw_output_file_open(&file, path, error) &&
                     cw_output_file_close(&file, print(survey, file.stream, error), error));
}

static bool write_report(const sweep_survey *survey, const combination_loader *model, cell_sums *sums, cw_error *error)
{
    const char *path = survey->request->report;
    cw_output_file page;
    return !path || (cw_output_file_open(&page, path, error) &&
                     cw_output_file_close(&page, sweep_report_print(survey, model, sums, page.stream, error), error));
}

bool sweep_outputs_write(const sweep_survey *survey, const combination_loader *model, cell_sums *sums, bool finished,
                         cw_error *error)
{
    const sweep_request *request = survey->request;
    bool ok = write_table(request->csv, survey, member_table_print, error);
    if (!finished)
        return ok;
    cw_error later;
    ok &= write_table(request->series, survey, mean_series_print, ok ? error : &later);
    ok &= write_maps(request->mean, model, sums, MAP_MEAN, ok ? error : &later);
    ok &= write_maps(request->probability, model, sums, MAP_PROBABILITY, ok ? error : &later);
    ok &= write_report(survey, model, sums, ok ? error : &later);
    return ok;
}
