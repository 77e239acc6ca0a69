/* State saving: the strategies that decide when an object's undo history grows, and memory that can be rolled back
 * while it changes size. A strategy changes what a run costs, never what it commits. */
#ifndef CELLWARP_STATESAVE_H
#define CELLWARP_STATESAVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CW_API __attribute__((visibility("default")))

/* Bytes of changing size. All zero is empty. `data` moves as it grows, so keep offsets into it, not pointers. */
typedef struct {
    void *data;
    size_t size, capacity;
} cw_buffer;

/* New bytes are zero, and the capacity never shrinks. False when memory runs out. */
CW_API bool cw_buffer_resize(cw_buffer *buffer, size_t size);
/* Copies bytes to the end. False when memory runs out, and the buffer is then as it was. */
CW_API bool cw_buffer_append(cw_buffer *buffer, const void *bytes, size_t size);
/* Frees the bytes, and leaves the buffer empty. */
CW_API void cw_buffer_release(cw_buffer *buffer);

/* What is known of one object when it is about to run a slice. */
typedef struct {
    uint64_t slices_since_restore_point; /* at least 1 */
    uint64_t slices, rollbacks;          /* so far, both halved now and then so that the recent past weighs most */
    double save_seconds, slice_seconds;  /* running means for a restore point and a slice; need `measures_costs` */
} cw_save_profile;

/* A message that one processor of an object is about to handle. */
typedef struct {
    char kind;          /* one of I @ * X Y D in DEVS, or E for the bag of a bare kernel object */
    bool changes_state; /* may outlast the slice: `*` for a simulator, `D` for a coordinator, and `E` */
} cw_save_message;

typedef enum {
    CW_SAVE_NEVER,        /* taken as CW_SAVE_FIRST_CHANGE if the message changes state, so no strategy is unsafe */
    CW_SAVE_FIRST_CHANGE, /* unless the processor was saved since the last restore point */
    CW_SAVE_ALWAYS
} cw_save_choice;

typedef struct {
    const char *name;
    uint32_t default_parameter; /* the N of `name:N`; 0 if the strategy takes none */
    bool measures_costs;
    /* Object level: is there a restore point before this slice? An empty history always gets one. */
    bool (*restore_point)(const cw_save_profile *profile, uint32_t parameter);
    /* Message level. The answer may be reused for like messages. */
    cw_save_choice (*save)(cw_save_message message, uint32_t parameter);
} cw_strategy;

typedef struct {
    const cw_strategy *strategy;
    uint32_t parameter;
} cw_saving;

/* mtss, copy, periodic, adaptive, delta and reverse, then NULL. */
CW_API const cw_strategy *const *cw_builtin_strategies(void);

/* Reads `name` or `name:N`, looking in the built-in strategies and then in `extra` (NULL-ended, or NULL).
 * The result has no strategy if the name is unknown or N is wrong for it. */
CW_API cw_saving cw_saving_named(const char *text, const cw_strategy *const *extra);

/* A plug-in is a shared object that says CW_PLUGIN once, and lists what it offers:
 *     CW_PLUGIN;
 *     CW_PLUGIN_STRATEGIES(&mine, &another); */
#define CW_ABI_VERSION 3
#define CW_PLUGIN CW_API const uint32_t cw_plugin_abi = CW_ABI_VERSION
#define CW_PLUGIN_STRATEGIES(...) CW_API const cw_strategy *const cw_plugin_strategies[] = {__VA_ARGS__, NULL}

#ifdef __cplusplus
}
#endif

#endif
