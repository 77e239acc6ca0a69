/* Loads a shared object from bytes, so that ranks need no common file. */
#ifndef CELLDEVS_RULES_NATIVE_SHARED_OBJECT_H
#define CELLDEVS_RULES_NATIVE_SHARED_OBJECT_H

#include <cellwarp/kernel.h>

/* All zero is none. */
typedef struct {
    void *handle; /* for dlsym */
    int file;
} cw_shared_object;

bool cw_shared_object_load(cw_shared_object *object, const cw_buffer *bytes, cw_error *error);
void cw_shared_object_unload(cw_shared_object *object);

#endif
