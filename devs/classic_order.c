#include "devs/classic_order.h"

#include <stdlib.h>

#include "devs/natural_sort.h"

/* Of the atomic models in a component. */
typedef struct {
    uint32_t count, ranked;
    bool has_place;
} subtree;

static void take_next_place(const cw_model *model, subtree *subtrees, uint32_t *priorities, cw_component child)
{
    if (subtrees[child].has_place)
        return;
    subtree *parent = &subtrees[cw_component_at(model, child)->parent];
    subtrees[child].has_place = true;
    priorities[child] = parent->ranked;
    parent->ranked += subtrees[child].count;
}

/* Children come before their parent in the order of ids, and top is the last. */
static bool rank_components(const cw_simulation *simulation, cw_classic_order *order)
{
    const cw_model *model = simulation->model;
    const size_t below_top = CW_COUNT(model->components, cw_component_entry) - 1;
    uint32_t *priorities = order->priorities = calloc(below_top + 1, sizeof *priorities);
    subtree *subtrees = priorities ? calloc(below_top + 1, sizeof *subtrees) : NULL;
    if (!subtrees)
        return false;
    const cw_component *by_id = simulation->by_id, *selected = model->selected.data;
    for (size_t i = 0; i < below_top; i++) {
        const cw_component_entry *entry = cw_component_at(model, by_id[i]);
        subtrees[by_id[i]].count += entry->kind == CW_ATOMIC;
        subtrees[entry->parent].count += subtrees[by_id[i]].count;
    }
    for (size_t i = 0; i < CW_COUNT(model->selected, cw_component); i++)
        take_next_place(model, subtrees, priorities, selected[i]);
    for (size_t i = 0; i < below_top; i++)
        take_next_place(model, subtrees, priorities, by_id[i]);
    for (size_t i = below_top; i--;)
        priorities[by_id[i]] += priorities[cw_component_at(model, by_id[i])->parent];
    free(subtrees);
    return true;
}

static int compare_links(const void *left, const void *right)
{
    const cw_classic_link *a = left, *b = right;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    if (a->receiver_id != b->receiver_id)
        return a->receiver_id < b->receiver_id ? -1 : 1;
    return (a->written_at > b->written_at) - (a->written_at < b->written_at);
}

static bool index_links(const cw_model *model, cw_classic_order *order)
{
    const size_t ports = CW_COUNT(model->ports, cw_port_entry), written = CW_COUNT(model->links, cw_link_entry);
    order->links = calloc(written + 1, sizeof *order->links);
    order->first_link = calloc(ports + 1, sizeof *order->first_link);
    if (!order->links || !order->first_link)
        return false;
    size_t count = 0;
    for (size_t i = 0; i < written; i++) {
        const cw_link_entry link = ((const cw_link_entry *)model->links.data)[i];
        const cw_port_entry *to = cw_port_at(model, link.to);
        if (to->member != CW_OWN_PORT)
            continue;
        order->links[count++] = (cw_classic_link){link.from, link.to, cw_component_at(model, to->component)->id, i};
        order->first_link[link.from + 1]++;
    }
    qsort(order->links, count, sizeof *order->links, compare_links);
    for (size_t port = 0; port < ports; port++)
        order->first_link[port + 1] += order->first_link[port];
    return true;
}

static bool is_earlier(const void *a, const void *b)
{
    return ((const cw_input_event *)a)->ns < ((const cw_input_event *)b)->ns;
}

static bool sort_inputs(const cw_model *model, cw_classic_order *order)
{
    const size_t count = CW_COUNT(model->input_events, cw_input_event);
    if (!(order->inputs = calloc(2 * count + 1, sizeof *order->inputs)))
        return false;
    for (size_t i = 0; i < count; i++)
        order->inputs[i] = (const cw_input_event *)model->input_events.data + i;
    memmove(order->inputs, cw_natural_sort(order->inputs, count, is_earlier), count * sizeof *order->inputs);
    order->inputs[count] = NULL;
    return true;
}

bool cw_classic_order_find(const cw_simulation *simulation, cw_classic_order *order)
{
    *order = (cw_classic_order){0};
    return rank_components(simulation, order) && index_links(simulation->model, order) &&
           sort_inputs(simulation->model, order);
}

void cw_classic_order_release(cw_classic_order *order)
{
    free(order->priorities);
    free(order->links);
    free(order->first_link);
    free(order->inputs);
}
