/* A model as described: components, ports and links, before flattening. */
#ifndef DEVS_MODEL_H
#define DEVS_MODEL_H

#include "devs/ensemble.h"
#include "devs/table.h"
#include "statesave/layer.h"

/* An index into the model's names, the same on every rank. */
typedef uint32_t cw_name;

/* An ensemble stands in the hierarchy as a coupled model whose children are its members. */
typedef enum { CW_COUPLED, CW_ATOMIC, CW_ENSEMBLE } cw_component_kind;

typedef struct {
    cw_component_kind kind;
    cw_name name;
    cw_component parent, first_child, last_child, next_sibling;
    uint32_t depth;
    uint64_t id; /* members follow their ensemble */
    union {
        struct {
            const cw_atomic_type *type;
            const cw_atomic_type *extras; /* for the fields from `lookahead` on: `type`, or zeros if that is too old */
            size_t state_at;              /* in the model's initial states */
            cw_port first_port;           /* the inputs, then the outputs */
            uint32_t input_count, output_count;
            uint32_t lp; /* or CW_NONE */
        } atomic;
        struct {
            const cw_ensemble_type *type;
            void *self;
            uint64_t members;
        } ensemble;
    };
} cw_component_entry;

#define CW_OWN_PORT UINT64_MAX
#define CW_ALL_MEMBERS (UINT64_MAX - 1)

typedef enum { CW_INPUT, CW_OUTPUT } cw_direction;

typedef struct {
    uint64_t member; /* or CW_OWN_PORT, or CW_ALL_MEMBERS for an input that every part receives */
    cw_component component;
    cw_name name;
    cw_direction direction;
    uint32_t index; /* among an atomic's inputs or outputs; for a member's port, its ensemble's to use */
} cw_port_entry;

typedef struct {
    cw_port from, to;
} cw_link_entry;

typedef struct {
    int64_t ns;
    cw_port port;
    cw_value_kind kind;
    uint32_t length;
    size_t value_at;
} cw_input_event;

struct cw_model {
    cw_buffer components, ports, links, input_events;
    cw_buffer initial_states, input_values;
    cw_buffer names;    /* of char pointers */
    cw_buffer selected; /* of components */
    cw_order order;
    bool has_atomics, prefers_classic_order;
    cw_table name_index, port_index;
    bool mistaken, in_use;
    cw_error mistake;
};

static inline cw_component_entry *cw_component_at(const cw_model *model, cw_component component)
{
    return (cw_component_entry *)model->components.data + component;
}

static inline cw_port_entry *cw_port_at(const cw_model *model, cw_port port)
{
    return (cw_port_entry *)model->ports.data + port;
}

static inline const char *cw_name_text(const cw_model *model, cw_name name)
{
    return ((const char **)model->names.data)[name];
}

static inline cw_value cw_input_value(const cw_model *model, const cw_input_event *event)
{
    const void *bytes = (const char *)model->input_values.data + event->value_at;
    return (cw_value){.kind = event->kind, .length = event->length, .bytes = bytes};
}

/* Fails, saying why, unless all of the model's state can be written to a checkpoint. */
bool cw_model_can_be_stored(const cw_model *model, cw_error *error);
/* Keeps the first mistake. Always CW_NONE. */
uint32_t cw_model_mistake(cw_model *model, const char *format, ...) CW_PRINTF(2);
cw_name cw_model_name(cw_model *model, const char *text);
/* The model owns `self` only if this succeeds. */
cw_component cw_add_ensemble(cw_model *model, cw_component parent, const char *name, const cw_ensemble_type *type,
                             void *self, uint64_t members);
/* A new port has the index CW_NONE. */
cw_port cw_member_port(cw_model *model, cw_component ensemble, uint64_t member, cw_direction direction,
                       const char *name);
/* Not for atomic models. CW_NONE if there is no such port. */
cw_port cw_find_port(const cw_model *model, cw_component component, uint64_t member, cw_direction direction,
                     cw_name name);

#endif
