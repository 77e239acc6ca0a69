#include "celldevs/rules/syntax/names.h"

#include <strings.h>

bool cw_find_plane(const cw_space_type *space, const char *name, uint32_t *plane)
{
    if (cw_name_index(space->ports, name, plane)) {
        *plane += 1;
        return true;
    }
    if (cw_name_index(space->layers, name, plane)) {
        *plane += 1 + cw_names_length(space->ports);
        return true;
    }
    *plane = 0;
    return !strcasecmp(name, "out") || !strcasecmp(name, "neighborChange");
}

bool cw_find_neighbor(const cw_space_type *space, const double *offset, uint32_t *neighbor)
{
    for (*neighbor = 0; *neighbor < space->neighbor_count; ++*neighbor) {
        const int32_t *listed = space->neighbors + *neighbor * space->dimensions;
        uint32_t same = 0;
        while (same < space->dimensions && listed[same] == offset[same])
            same++;
        if (same == space->dimensions)
            return true;
    }
    return false;
}

static void spell_offset(const cw_token *token, cw_error *text)
{
    cw_error_set(text, "the offset ");
    for (; !cw_token_is(token, ")"); token++)
        cw_error_set(text, "%.100s%s", text->message, token->text);
    cw_error_set(text, "%s)", text->message);
}

const char *cw_describe_unknown(const cw_rule_scope *scope, const cw_rule_node *node, cw_error *text)
{
    const cw_space_type *space = scope->space;
    const char *name = node->token->text;
    switch ((cw_unknown)node->index) {
    case CW_UNKNOWN_NEIGHBOR:
        spell_offset(node->token, text);
        cw_error_set(text, "%s is outside the neighbourhood: 'neighbors' does not list it", text->message);
        break;
    case CW_UNKNOWN_ARITY:
        spell_offset(node->token, text);
        cw_error_set(text, "%s has the wrong number of coordinates for a space of %u dimensions", text->message,
                     space->dimensions);
        break;
    case CW_UNKNOWN_PORT:
        cw_error_set(
            text, "the port '%s' is not in 'neighborPorts'%s", name,
            cw_did_you_mean(name + 1, cw_nearest_name(name + 1, space->ports) ? space->ports : space->layers).text);
        break;
    case CW_UNKNOWN_VARIABLE:
        cw_error_set(text, "the variable '%s' is not in 'stateVariables'%s", name,
                     cw_did_you_mean(name + 1, space->variables).text);
        break;
    default:
        cw_error_set(text, "cannot send on '%s': it must be a cell port that a link starts from, and not 'out'%s", name,
                     cw_did_you_mean(name, scope->outputs).text);
    }
    return text->message;
}
