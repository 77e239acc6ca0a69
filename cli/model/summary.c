#include "cli/model/summary.h"

#include <inttypes.h>
#include <stdio.h>

#include "celldevs/format/project.h"

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void print_names(int indent, const char *label, const char *const *names)
{
    if (!cw_names_length(names))
        return;
    printf("%*s%s:", indent, "", label);
    for (; *names; names++)
        printf(" %s", *names);
    putchar('\n');
}

static void print_space(int indent, const cw_loaded_space *space)
{
    const cw_space_type *type = &space->type;
    printf("cell space of ");
    for (uint32_t d = 0; d < type->dimensions; d++)
        printf("%s%" PRId64, d ? "x" : "", type->size[d]);
    printf(" = %" PRIu64 " cell%s, %s, %s delay, %" PRIu32 " neighbour%s\n", cw_cell_count(type),
           plural(cw_cell_count(type)), type->wrapped ? "wrapped" : "bounded",
           type->delay == CW_INERTIAL ? "inertial" : "transport", type->neighbor_count, plural(type->neighbor_count));
    if (space->program) {
        const uint32_t rules = cw_program_facts_of(space->program).rule_count;
        printf("%*s%" PRIu32 " rule%s in %zu set%s, %zu zone%s\n", indent, "", rules, plural(rules),
               space->rule_sets.count, plural(space->rule_sets.count), space->zone_count, plural(space->zone_count));
    } else {
        printf("%*sthe cell model %s, written in C\n", indent, "", space->binding->name);
    }
    print_names(indent, "neighbour ports", type->ports);
    print_names(indent, "state variables", type->variables);
    print_names(indent, "layers", type->layers);
}

static void print_component(const cw_loaded_component *component)
{
    const int indent = 2 * (int)component->depth, detail = indent + 4;
    printf("%*s%s: ", indent, "", component->section->name.text);
    if (component->atomic) {
        puts(component->atomic->name);
        return;
    }
    if (component->space)
        print_space(detail, component->space);
    else
        puts("coupled model");
    print_names(detail, "inputs", component->inputs);
    print_names(detail, "outputs", component->outputs);
}

void summary_print(const cw_project *project)
{
    for (size_t i = 0; i < project->components.count; i++)
        print_component(cw_loaded_component_at(project, i));
    printf("%zu link%s, %zu input event%s\n", project->link_count, plural(project->link_count), project->event_count,
           plural(project->event_count));
    print_names(0, "files", project->sources.paths.items);
}
