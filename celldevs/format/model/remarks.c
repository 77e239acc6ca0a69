/* What cell models in C tell the user, when they are set up and when a run has ended. */

#include "celldevs/format/project.h"

void cw_parameter_note(cw_parameters *parameters, const char *format, ...)
{
    const cw_sources *sources = parameters->document->sources;
    if (!sources->on_note)
        return;
    cw_error text;
    va_list arguments;
    va_start(arguments, format);
    cw_error_set_list(&text, format, arguments);
    va_end(arguments);
    cw_error_set(&text, "%s: %s", parameters->name.text, text.message);
    sources->on_note(sources->listener.user, text.message);
}

static void remark(const cw_run_report *report, const cw_space *space, bool is_warning, const char *format,
                   va_list arguments)
{
    cw_error text;
    cw_error_set_list(&text, format, arguments);
    if (report->on_remark)
        report->on_remark(report->user, space, is_warning, text.message);
}

void cw_report_note(const cw_run_report *report, const cw_space *space, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(report, space, false, format, arguments);
    va_end(arguments);
}

void cw_report_warning(const cw_run_report *report, const cw_space *space, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(report, space, true, format, arguments);
    va_end(arguments);
}

void cw_project_report(cw_project *project, const cw_run_report *report)
{
    cw_run_report own = *report;
    if (cw_world_rank(project->sources.world) != 0)
        own.on_remark = NULL;
    for (size_t i = 0; i < project->spaces.count; i++) {
        const cw_loaded_space *loaded = cw_loaded_space_at(project, i);
        if (loaded->binding && loaded->binding->report)
            loaded->binding->report(loaded->space, loaded->type.parameters, &own);
    }
}
