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

typedef struct {
    FILE *out;
    int indent;
} margin;

static void print_slow_rule(void *user, const cw_slow_rule *rule)
{
    const margin *at = user;
    fprintf(at->out, "%*sspeed: the cells that %s the rule at %s:%" PRIu64 " are evaluated one by one, because %s\n",
            at->indent, "", rule->ends_sweep ? "get as far as" : "meet the condition of", rule->where->file,
            rule->where->line, rule->why);
}

static void print_speed(FILE *out, int indent, const cw_loaded_space *space)
{
    if (space->setup.quantum != 0)
        fprintf(out, "%*sspeed: all cells are evaluated one by one, because the space has a quantum\n", indent, "");
    else if (!cw_program_list_slow_rules(space->program, print_slow_rule, &(margin){out, indent}))
        fprintf(out, "%*sspeed: every rule can run on many cells at once\n", indent, "");
    const cw_location *rule = NULL;
    if (cw_may_be_narrow(space->space, &rule))
        fprintf(out, "%*smemory: a cell can be kept in 4 bits, as the rules publish few values\n", indent, "");
    else if (rule)
        fprintf(out,
                "%*smemory: a cell takes 8 bytes and not 4 bits, because the rule at %s:%" PRIu64
                " computes its value or its delay, or brings a 17th value\n",
                indent, "", rule->file, rule->line);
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
        print_speed(out, indent, space);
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
