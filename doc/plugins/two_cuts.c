/* A GVT algorithm as a plug-in: Mattern's in its first form, with two colours. A round changes the colour of an LP's
 * packets, and goes on until all those of the old colour have arrived.
 *
 *     cc -shared -fPIC two_cuts.c -o two_cuts.so $(pkg-config --cflags cellwarp)
 *     mpiexec -n 2 cellwarp run MODEL.ma --plugin two_cuts.so --gvt two-cuts
 */
#include <cellwarp/kernel.h>

typedef struct {
    uint8_t colour;
    int64_t balance[2]; /* sent less received */
    cw_time earliest;   /* sent in this colour */
} colours;

static uint8_t sent(void *state, cw_time due)
{
    colours *self = state;
    self->balance[self->colour]++;
    if (cw_time_before(due, self->earliest))
        self->earliest = due;
    return self->colour;
}

static void received(void *state, uint8_t colour)
{
    ((colours *)state)->balance[colour]--;
}

static void contribute(void *state, bool again, cw_gvt_share *share)
{
    colours *self = state;
    if (!again) {
        self->colour = !self->colour;
        self->earliest = (cw_time){CW_NEVER, 0};
    }
    share->sums[0] = self->balance[!self->colour];
    share->least[0] = self->earliest;
}

static bool conclude(const cw_gvt_share *total, cw_time *bound)
{
    *bound = total->least[0];
    return total->sums[0] == 0;
}

static const cw_gvt_plugin two_cuts = {.name = "two-cuts",
                                       .state_size = sizeof(colours),
                                       .sent = sent,
                                       .received = received,
                                       .contribute = contribute,
                                       .conclude = conclude};

CW_PLUGIN;
CW_PLUGIN_GVTS(&two_cuts);
