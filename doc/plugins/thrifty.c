/* A throttle as a plug-in. It narrows the window while more than a tenth of the events are undone, and else widens it.
 *
 *     cc -shared -fPIC thrifty.c -o thrifty.so $(pkg-config --cflags cellwarp)
 *     mpiexec -n 2 cellwarp run MODEL.ma --plugin thrifty.so --throttle thrifty
 */
#include <cellwarp/kernel.h>

typedef struct {
    int64_t window;
    cw_progress before;
} thrift;

static int64_t window(void *state, const cw_progress *progress)
{
    thrift *self = state;
    const uint64_t kept = progress->events_committed - self->before.events_committed,
                   undone = progress->events_rolled_back - self->before.events_rolled_back;
    if (10 * undone > kept)
        self->window -= self->window / 4;
    else if (!self->window) /* the first advance of GVT gives the scale of the model's time */
        self->window = progress->gvt.ns - self->before.gvt.ns;
    else if (self->window < CW_NEVER / 2)
        self->window += self->window / 8 + 1;
    self->before = *progress;
    return self->window;
}

static const cw_throttle_plugin thrifty = {.name = "thrifty", .state_size = sizeof(thrift), .window = window};

CW_PLUGIN;
CW_PLUGIN_THROTTLES(&thrifty);
