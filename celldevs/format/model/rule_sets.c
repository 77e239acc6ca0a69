#include "celldevs/format/model/rule_sets.h"

#include <string.h>

#include "celldevs/format/ma/keys.h"
#include "celldevs/format/model/links.h"
#include "celldevs/space/layout.h"

enum { MOST_RULE_SETS = 4096, LONGEST_ELSE_CHAIN = 64 };

static cw_rule_text *rule_set_at(const cw_loaded_space *space, int32_t index)
{
    return (cw_rule_text *)space->rule_sets.items + index;
}

static int32_t known_rule_set(const cw_loaded_space *space, const char *name, bool handles_input)
{
    for (int32_t i = 0; i < (int32_t)space->rule_sets.count; i++)
        if (rule_set_at(space, i)->handles_input == handles_input && !strcmp(rule_set_at(space, i)->name, name))
            return i;
    return CW_NO_RULES;
}

static bool add_rule_set(cw_loaded_space *space, const cw_word *name, bool handles_input, cw_error *error)
{
    cw_section *section = cw_section_named(&space->project->document, name, error);
    if (!section || !cw_require(section, "rule", error))
        return false;
    if (space->rule_sets.count == MOST_RULE_SETS)
        return cw_error_at(error, &name->where, "a space may use at most %d sections of rules", MOST_RULE_SETS);
    const cw_words words = cw_key_words(cw_ask(section, "rule"));
    const cw_rule_text text = {section->name.text, section->name.where, words.items,
                               words.count,        handles_input,       CW_NO_RULES};
    return cw_list_add(&space->project->sources.arena, &space->rule_sets, &text, sizeof text, error);
}

/* A section that serves both as local rules and for an input becomes two sets, since only the second follows `else`. */
static bool use_rule_set(cw_loaded_space *space, const cw_word *name, bool handles_input, int32_t *index,
                         cw_error *error)
{
    *index = known_rule_set(space, name->text, handles_input);
    if (*index != CW_NO_RULES)
        return true;
    *index = (int32_t)space->rule_sets.count;
    return add_rule_set(space, name, handles_input, error);
}

static const cw_word *else_of(const cw_loaded_space *space, int32_t set)
{
    return cw_ask_word(cw_section_find(&space->project->document, rule_set_at(space, set)->name), "else");
}

static bool follow_else(cw_loaded_space *space, int32_t set, cw_error *error)
{
    const cw_word *name;
    for (int32_t length = 1, next; (name = else_of(space, set)); length++, set = next) {
        if (length == LONGEST_ELSE_CHAIN)
            return cw_error_at(error, &name->where, "this chain of else is a circle, or passes %d sections",
                               LONGEST_ELSE_CHAIN);
        if (!use_rule_set(space, name, true, &next, error))
            return false;
        rule_set_at(space, set)->otherwise = next;
    }
    return true;
}

static void warn_of_idle_else(const cw_loaded_space *space)
{
    for (int32_t i = 0; i < (int32_t)space->rule_sets.count; i++) {
        const cw_word *name = else_of(space, i);
        if (name && known_rule_set(space, rule_set_at(space, i)->name, true) == CW_NO_RULES)
            cw_warn_at(&space->project->sources.warnings, &name->where,
                       "else is ignored here: it counts only in rules that portInTransition names");
    }
}

/* Reads the name of a section of rules from the text of a key. */
static bool read_rule_set(cw_loaded_space *space, cw_cursor *cursor, bool handles_input, int32_t *index,
                          cw_error *error)
{
    cw_cursor_more(cursor);
    const cw_cursor start = *cursor;
    char name[CW_NAME_TEXT];
    if (!cw_read_name(cursor, "{", name, error))
        return false;
    /* Finding the name's place takes a walk over all the key's words, so a known set goes without. */
    *index = known_rule_set(space, name, handles_input);
    return *index != CW_NO_RULES ||
           use_rule_set(space, &(cw_word){name, cw_cursor_place(&start)}, handles_input, index, error);
}

/* False if nothing is left. */
static bool clip(cw_box *range, const cw_space_type *type)
{
    cw_box whole = {0};
    for (uint32_t d = 0; d < type->dimensions; d++)
        whole.high[d] = type->size[d] - 1;
    return cw_box_clip(range, &whole, type->dimensions);
}

static bool read_zone(cw_loaded_space *space, cw_cursor *cursor, bool *warned, cw_error *error)
{
    const cw_warnings *warnings = &space->project->sources.warnings;
    int32_t rules;
    if (!read_rule_set(space, cursor, false, &rules, error))
        return false;
    if (!cw_cursor_take(cursor, '{'))
        return cw_cursor_expected(cursor, "'{' and the cells of the zone", error);
    while (!cw_cursor_take(cursor, '}')) {
        const cw_cursor start = *cursor;
        cursor->at += cw_cursor_span(cursor, "(}");
        if (!cw_cursor_more(cursor) || *cursor->at != '(')
            return cw_cursor_expected(&start, "a cell, a range such as (0,0)..(2,3), or '}'", error);
        cw_box range;
        if (!cw_read_range(cursor, space->type.dimensions, &range, warnings, error))
            return false;
        cw_finish_position(cursor, "}", warnings);
        const bool sticks_out = !cw_range_is_inside(&space->type, &range);
        if (sticks_out && !*warned)
            cw_cursor_warn(
                &start, warnings,
                "this zone reaches outside the space, and those cells are skipped\nCoordinates count from 0. "
                "Later zones like it are not reported.");
        *warned |= sticks_out;
        if (clip(&range, &space->type))
            cw_space_add_zone(space->space, &range, (uint32_t)rules);
    }
    space->zone_count++;
    return true;
}

static bool read_input_rules(cw_loaded_space *space, cw_cursor *cursor, cw_error *error)
{
    cw_link_end end;
    int32_t rules;
    if (!cw_read_link_end(cursor, space, &end, error))
        return false;
    if (!end.is_cell)
        return cw_cursor_expected(&end.start, "a cell's port, such as in@space(0,0)", error);
    if (!cw_cursor_more(cursor))
        return cw_cursor_expected(cursor, "the section with the rules for that port", error);
    if (!read_rule_set(space, cursor, true, &rules, error) || !follow_else(space, rules, error))
        return false;
    if (!cw_is_inside(&space->type, end.position)) {
        cw_cursor_warn(&end.start, &space->project->sources.warnings, "this cell is outside the space, and is skipped");
        return true;
    }
    cw_port port;
    if (!cw_open_cell_port(space, &end, true, &port, error))
        return false;
    cw_space_handle_input(space->space, port, (uint32_t)rules);
    return true;
}

static bool gather_rule_sets(cw_loaded_space *space, const cw_word *local, cw_error *error)
{
    cw_cursor zones, inputs;
    if (!cw_ask_text(space->section, "zone", &zones, error) ||
        !cw_ask_text(space->section, "portInTransition", &inputs, error))
        return false;
    bool ok = local ? use_rule_set(space, local, false, &space->setup.local_rules, error)
                    : zones.word_count || cw_require(space->section, "localTransition", error);
    for (bool warned = false; ok && cw_cursor_more(&zones);)
        ok = read_zone(space, &zones, &warned, error);
    while (ok && cw_cursor_more(&inputs))
        ok = read_input_rules(space, &inputs, error);
    return ok;
}

static const char *const *names_of(const cw_list *list)
{
    static const char *const none[] = {NULL};
    return list->count ? list->items : none;
}

bool cw_load_rule_sets(cw_loaded_space *space, const cw_word *local, cw_error *error)
{
    cw_project *project = space->project;
    if (!space->binding && !gather_rule_sets(space, local, error))
        return false;
    space->scope = (cw_rule_scope){.space = &space->type,
                                   .inputs = names_of(&space->cell_inputs),
                                   .outputs = names_of(&space->cell_outputs),
                                   .check_conflicts = project->options.check_rule_conflicts,
                                   .constants = project->constants.items};
    if (space->binding)
        return true;
    warn_of_idle_else(space);
    space->setup.program = space->program = cw_program_parse(
        &space->scope, space->rule_sets.items, (uint32_t)space->rule_sets.count, &project->sources.warnings, error);
    if (!space->program)
        return false;
    cw_project_admit_tuple(project, cw_program_facts_of(space->program).longest_tuple);
    return cw_list_add(&project->sources.arena, &project->programs, &space->program, sizeof space->program, error);
}
