#include "devs/flatten.h"

#include <stdlib.h>
#include <string.h>

#include "devs/ids.h"
#include "devs/natural_sort.h"

enum { LONGEST_PATH = 25000 };

typedef struct {
    cw_port port;
    bool ties_previous; /* the same simulator by the same way, so that the order of emission decides */
    uint32_t depth;
    uint64_t id;
} source;

typedef struct {
    enum { UNVISITED, VISITING, KNOWN } status;
    size_t first, count; /* among all sources */
} source_list;

typedef struct {
    const cw_link_entry *link;
    const char *forwarded_from; /* the name of the parent's input, or NULL for a link from a child */
} arrival;

typedef struct {
    const cw_model *model;
    size_t port_count;
    arrival *arrivals; /* by destination; those from children first, then by the name of the parent's input */
    size_t *first_arrival;
    source_list *lists;
    cw_buffer sources;
    cw_error *error;
} flattener;

static bool is_coupled_port(const cw_model *model, const cw_port_entry *port)
{
    return port->member == CW_OWN_PORT && cw_component_at(model, port->component)->kind != CW_ATOMIC;
}

/* A simulator's output, or an input of top, which the root feeds. */
static bool is_origin(const cw_model *model, const cw_port_entry *port)
{
    return port->component == CW_TOP || !is_coupled_port(model, port);
}

static bool is_terminus(const cw_model *model, const cw_port_entry *port)
{
    return port->component == CW_TOP ? port->direction == CW_OUTPUT
                                     : port->direction == CW_INPUT && !is_coupled_port(model, port);
}

static int compare_arrivals(const void *left, const void *right)
{
    const arrival *a = left, *b = right;
    const int by_name = strcmp(a->forwarded_from ? a->forwarded_from : "", b->forwarded_from ? b->forwarded_from : "");
    return by_name ? by_name : (a->link > b->link) - (a->link < b->link);
}

static bool index_arrivals(flattener *flat)
{
    const cw_model *model = flat->model;
    const cw_link_entry *links = model->links.data;
    const size_t count = CW_COUNT(model->links, cw_link_entry);
    flat->arrivals = calloc(count + 1, sizeof *flat->arrivals);
    size_t *first = flat->first_arrival = calloc(flat->port_count + 2, sizeof *first);
    flat->lists = calloc(flat->port_count + 1, sizeof *flat->lists);
    if (!flat->arrivals || !first || !flat->lists)
        return cw_error_set(flat->error, "out of memory");
    for (size_t i = 0; i < count; i++)
        first[links[i].to + 2]++;
    for (size_t port = 2; port < flat->port_count + 2; port++)
        first[port] += first[port - 1];
    for (size_t i = 0; i < count; i++) {
        const cw_port_entry *from = cw_port_at(model, links[i].from);
        flat->arrivals[first[links[i].to + 1]++] =
            (arrival){&links[i], from->direction == CW_INPUT ? cw_name_text(model, from->name) : NULL};
    }
    for (size_t port = 0; port < flat->port_count; port++)
        if (first[port + 1] - first[port] > 1)
            qsort(flat->arrivals + first[port], first[port + 1] - first[port], sizeof(arrival), compare_arrivals);
    return true;
}

static int compare_siblings(const void *left, const void *right)
{
    const source *a = left, *b = right;
    if (a->depth != b->depth)
        return a->depth < b->depth ? -1 : 1;
    return a->id != b->id ? (a->id < b->id ? -1 : 1) : (a->port > b->port) - (a->port < b->port);
}

static void order_siblings(source *sources, size_t count)
{
    if (count > 1)
        qsort(sources, count, sizeof *sources, compare_siblings);
    for (size_t i = 0; i < count; i++)
        sources[i].ties_previous = i && sources[i].id == sources[i - 1].id;
}

static bool append_sources_of(flattener *flat, cw_port from)
{
    const cw_port_entry *port = cw_port_at(flat->model, from);
    const bool origin = is_origin(flat->model, port);
    const size_t count = origin ? 1 : flat->lists[from].count;
    source *added = count ? cw_buffer_extend(&flat->sources, count * sizeof *added) : NULL;
    if (count && (!added || CW_COUNT(flat->sources, source) >= CW_NONE))
        return cw_error_set(flat->error, "the model has too many routes for memory");
    const uint32_t depth = cw_component_at(flat->model, port->component)->depth + (port->member != CW_OWN_PORT);
    if (origin)
        *added = (source){from, false, depth, cw_port_owner_id(flat->model, port)};
    else if (count)
        memcpy(added, (source *)flat->sources.data + flat->lists[from].first, count * sizeof *added);
    return true;
}

static bool refuse_path(const flattener *flat, cw_port port, const char *why)
{
    const cw_port_entry *entry = cw_port_at(flat->model, port);
    return cw_error_set(flat->error, "the links through %s@%s %s", cw_name_text(flat->model, entry->name),
                        cw_name_text(flat->model, cw_component_at(flat->model, entry->component)->name), why);
}

/* Lists where a port's values come from, in the order in which CD++ would put them in a bag: from siblings, those that
 * cross fewer levels first and then by id; after them what the parent forwards, in the order of its own bag. */
static bool find_sources(flattener *flat, cw_port port, uint32_t path_length)
{
    source_list *list = &flat->lists[port];
    if (list->status == KNOWN)
        return true;
    if (list->status == VISITING)
        return refuse_path(flat, port, "form a circle that no atomic model or cell is part of");
    if (path_length > LONGEST_PATH)
        return refuse_path(flat, port, "pass through too many coupled models");
    list->status = VISITING;
    const arrival *begin = flat->arrivals + flat->first_arrival[port],
                  *end = flat->arrivals + flat->first_arrival[port + 1];
    for (const arrival *each = begin; each < end; each++)
        if (!is_origin(flat->model, cw_port_at(flat->model, each->link->from)) &&
            !find_sources(flat, each->link->from, path_length + 1))
            return false;
    list->first = CW_COUNT(flat->sources, source);
    size_t siblings = 0;
    for (const arrival *each = begin; each < end; each++) {
        if (!append_sources_of(flat, each->link->from))
            return false;
        siblings = each->forwarded_from ? siblings : CW_COUNT(flat->sources, source) - list->first;
    }
    if (siblings)
        order_siblings((source *)flat->sources.data + list->first, siblings);
    list->count = CW_COUNT(flat->sources, source) - list->first;
    list->status = KNOWN;
    return true;
}

typedef struct {
    uint64_t id;
    const char *name;
    cw_port port;
} terminus;

static bool terminus_precedes(const void *left, const void *right)
{
    const terminus *a = left, *b = right;
    return a->id != b->id ? a->id < b->id : strcmp(a->name, b->name) < 0;
}

/* With no list yet, it counts each origin's routes two places on in `first`; with one, it fills them in. */
static void lay_route(cw_routes *routes, cw_port from, cw_route route)
{
    if (routes->list)
        routes->list[routes->first[from + 1]++] = route;
    else
        routes->first[from + 2]++;
}

/* The root takes the outputs of top by port name, except that what a model sends as it goes keeps its order, as in
 * CD++. Such models rank by their components, before all others. */
static uint32_t rank_at_root(const cw_model *model, cw_port from, uint32_t rank)
{
    const cw_component sender = cw_port_at(model, from)->component;
    const cw_component_entry *entry = cw_component_at(model, sender);
    return entry->kind == CW_ATOMIC && entry->atomic.extras->emits_in_transitions
               ? sender
               : (uint32_t)CW_COUNT(model->components, cw_component_entry) + rank;
}

/* The classic coordinator carries all messages that are neither from nor to a cell. It hands the outputs of top to the
 * root by routes of one rank, so that they keep their order. */
static void lay_routes(const flattener *flat, cw_simulation *simulation, const terminus *const *termini, size_t count)
{
    cw_routes *routes = &simulation->routes;
    const bool classic = cw_model_order(flat->model) == CW_ORDER_CLASSIC;
    uint32_t rank = 0;
    for (size_t i = 0; i < count; i++) {
        const cw_port_entry *port = cw_port_at(flat->model, termini[i]->port);
        const source_list *list = &flat->lists[termini[i]->port];
        const uint32_t node = cw_node_of_port(simulation, port);
        const uint32_t nodes = port->member == CW_ALL_MEMBERS ? cw_ensemble_of(simulation, port->component)->parts : 1;
        if (classic && port->component == CW_TOP)
            lay_route(routes, termini[i]->port, (cw_route){node, nodes, termini[i]->port, 0});
        for (size_t k = 0; k < list->count; k++) {
            const source *from = (const source *)flat->sources.data + list->first + k;
            rank += !from->ties_previous;
            const uint32_t place = port->component == CW_TOP ? rank_at_root(flat->model, from->port, rank) : rank;
            if (!classic || port->member != CW_OWN_PORT || cw_port_at(flat->model, from->port)->member != CW_OWN_PORT)
                lay_route(routes, from->port, (cw_route){node, nodes, termini[i]->port, place});
        }
    }
}

static bool build_routes(flattener *flat, cw_simulation *simulation, terminus *termini, const void **order)
{
    size_t count = 0;
    for (cw_port port = 0; port < flat->port_count; port++) {
        const cw_port_entry *entry = cw_port_at(flat->model, port);
        if (!is_terminus(flat->model, entry))
            continue;
        if (!find_sources(flat, port, 0))
            return false;
        termini[count] = (terminus){cw_port_owner_id(flat->model, entry), cw_name_text(flat->model, entry->name), port};
        order[count] = &termini[count];
        count++;
    }
    const terminus *const *sorted = (const terminus *const *)cw_natural_sort(order, count, terminus_precedes);
    cw_routes *routes = &simulation->routes;
    lay_routes(flat, simulation, sorted, count);
    for (size_t port = 2; port < flat->port_count + 2; port++)
        routes->first[port] += routes->first[port - 1];
    routes->list = calloc(routes->first[flat->port_count + 1] + 1, sizeof *routes->list);
    if (!routes->list)
        return cw_error_set(flat->error, "the model has too many routes for memory");
    lay_routes(flat, simulation, sorted, count);
    return true;
}

bool cw_flatten(cw_simulation *simulation, cw_error *error)
{
    const cw_model *model = simulation->model;
    flattener flat = {.model = model, .port_count = CW_COUNT(model->ports, cw_port_entry), .error = error};
    terminus *termini = calloc(flat.port_count + 1, sizeof *termini);
    const void **order = calloc(2 * flat.port_count + 1, sizeof *order);
    simulation->routes.first = calloc(flat.port_count + 2, sizeof *simulation->routes.first);
    const bool ok = termini && order && simulation->routes.first
                        ? index_arrivals(&flat) && build_routes(&flat, simulation, termini, order)
                        : cw_error_set(error, "out of memory");
    free(termini);
    free(order);
    free(flat.arrivals);
    free(flat.first_arrival);
    free(flat.lists);
    cw_buffer_release(&flat.sources);
    return ok;
}
