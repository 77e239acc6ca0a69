/* The combinations of options that a study runs. */
#ifndef CLI_LAB_STUDY_PLAN_H
#define CLI_LAB_STUDY_PLAN_H

#include "cli/lab/measure/runner.h"

/* The options that take a list. */
typedef enum {
    AXIS_SYNC,
    AXIS_STATE_SAVING,
    AXIS_CANCELLATION,
    AXIS_WINDOW,
    AXIS_GVT_PERIOD,
    AXIS_SAFE_SLICES,
    AXIS_THROTTLE,
    AXIS_GVT,
    AXIS_ROUTING,
    AXIS_SCHEDULER,
    AXIS_PARTITION,
    AXIS_BLOCK,
    AXIS_RULES,
    AXIS_EMULATE,
    AXES
} axis;

typedef struct {
    const char *name;
    bool named_in_label; /* as its value alone would say little */
} axis_description;

extern const axis_description axes[AXES];

typedef struct {
    const char *values[AXES];      /* NULL where the option is not given */
    char variant[256], label[288]; /* the second adds the ranks or the emulated LPs */
    series measured;
    double node_bound; /* the speed-up that its critical path allows; 0 if unknown */
} combination;

typedef struct {
    json_t *command; /* the words that all combinations share */
    json_t *lists[AXES], *ranks;
    combination *combinations; /* the first is the sequential run that the others are measured against */
    size_t count;
} study_plan;

/* Options of the groups in `own` (NULL-ended) are the study's; the rest are passed on. Release even after a failure. */
bool plan_create(study_plan *plan, const arguments *given, const option_group *const *own, cw_error *error);
void plan_release(study_plan *plan);
/* Its ranks, or its emulated LPs. */
uint32_t combination_processors(const combination *row);

#endif
