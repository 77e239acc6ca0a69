#include "celldevs/format/model/order.h"

#include <string.h>

static bool select_children(cw_project *project, const cw_loaded_component *coupled, cw_error *error)
{
    const cw_words words = cw_key_words(cw_key_find(coupled->section, "select"));
    for (size_t i = 0; i < words.count; i++) {
        const cw_word *word = &words.items[i];
        const char *name = cw_arena_text(&project->sources.arena, word->text, strcspn(word->text, "@"), error);
        if (!name)
            return false;
        const cw_section *section = cw_section_find(&project->document, name);
        if (section && section->component && section->component->parent == coupled)
            cw_select(project->model, section->component->id);
        else
            cw_warn_at(&project->sources.warnings, &word->where,
                       "'%s' is ignored: it is not one of the components of [%s]%s", name, coupled->section->name.text,
                       section ? "" : cw_did_you_mean(name, project->document.section_names.items).text);
    }
    return true;
}

static bool may_share_statics(const cw_project *project)
{
    for (size_t i = 0; i < project->components.count; i++) {
        const cw_atomic_type *type = cw_loaded_component_at(project, i)->atomic;
        if (type && type->never_speculates)
            return true;
    }
    return false;
}

bool cw_load_order(cw_project *project, cw_error *error)
{
    cw_set_order(project->model, project->options.order);
    const bool classic = cw_model_order(project->model) == CW_ORDER_CLASSIC;
    cw_section *top = cw_loaded_component_at(project, 0)->section;
    if (project->options.partition && classic)
        cw_parameter_note(top, "in the classic order, all atomic models run on the machine of the first");
    else if (project->options.partition && may_share_statics(project))
        cw_parameter_note(top, "models that the partition file puts on different ranks do not share statics");
    if (!classic)
        return true;
    if (project->options.order == CW_ORDER_DEFAULT)
        cw_parameter_note(top, "simultaneous events take classic CD++'s order, for which its atomic models were "
                               "written; --order chooses");
    for (size_t i = 0; i < project->components.count; i++) {
        const cw_loaded_component *component = cw_loaded_component_at(project, i);
        if (!component->atomic && !component->space && !select_children(project, component, error))
            return false;
    }
    return cw_model_check(project->model, error);
}
