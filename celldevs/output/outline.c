/* An outline of what a project holds. */
#include <cellwarp/output.h>

#include <inttypes.h>

#include "celldevs/format/project.h"

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void print_names(FILE *out, int indent, const char *label, const char *const *names)
{
    if (!cw_names_length(names))
        return;
    fprintf(out, "%*s%s:", indent, "", label);
    for (; *names; names++)
        fprintf(out, " %s", *names);
    fputc('\n', out);
}

static void print_space(FILE *out, int indent, const cw_loaded_space *space)
{
    const cw_space_type *type = &space->type;
    fprintf(out, "cell space of ");
    for (uint32_t d = 0; d < type->dimensions; d++)
        fprintf(out, "%s%" PRId64, d ? "x" : "", type->size[d]);
    fprintf(out, " = %" PRIu64 " cell%s, %s, %s delay, %" PRIu32 " neighbour%s\n", cw_cell_count(type),
            plural(cw_cell_count(type)), type->wrapped ? "wrapped" : "bounded",
            type->delay == CW_INERTIAL ? "inertial" : "transport", type->neighbor_count, plural(type->neighbor_count));
    if (space->program) {
        const uint32_t rules = cw_program_facts_of(space->program).rule_count;
        fprintf(out, "%*s%" PRIu32 " rule%s in %zu set%s, %zu zone%s\n", indent, "", rules, plural(rules),
                space->rule_sets.count, plural(space->rule_sets.count), space->zone_count, plural(space->zone_count));
    } else {
        fprintf(out, "%*sthe cell model %s, written in C\n", indent, "", space->binding->name);
    }
    print_names(out, indent, "neighbour ports", type->ports);
    print_names(out, indent, "state variables", type->variables);
    print_names(out, indent, "layers", type->layers);
}

static void print_component(FILE *out, const cw_loaded_component *component)
{
    const int indent = 2 * (int)component->depth, detail = indent + 4;
    fprintf(out, "%*s%s: ", indent, "", component->section->name.text);
    if (component->atomic) {
        fprintf(out, "%s\n", component->atomic->name);
        return;
    }
    if (component->space)
        print_space(out, detail, component->space);
    else
        fputs("coupled model\n", out);
    print_names(out, detail, "inputs", component->inputs);
    print_names(out, detail, "outputs", component->outputs);
}

void cw_project_write_summary(const cw_project *project, FILE *out)
{
    for (size_t i = 0; i < project->components.count; i++)
        print_component(out, cw_loaded_component_at(project, i));
    fprintf(out, "%zu link%s, %zu input event%s\n", project->links.count, plural(project->links.count),
            project->event_count, plural(project->event_count));
    print_names(out, 0, "files", project->sources.paths.items);
}
