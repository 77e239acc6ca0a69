/* PCD++'s master and slave coordinators. The model is flat, so there is one master, and a slave on every other LP. A
 * slave sends its outputs to the master, which relays them. No collective call is made: each slave sends the master its
 * `D`, with its next time, and the master answers each with the time to run, as `@` and `*` do. */
#include "kernel/lp/outbox.h"
#include "kernel/sync/policies.h"
#include "kernel/sync/routing/hub.h"

typedef struct {
    uint32_t reports; /* that the master has combined */
    bool answered;
    cw_gvt_report combined, total;
} coordinator;

typedef struct {
    cw_packet_header header;
    cw_gvt_report report;
} control_packet;

static void send_control(cw_lp *lp, uint32_t to, const cw_gvt_report *report)
{
    const control_packet packet = {{.sender = lp->id, .is_control = true}, *report};
    cw_send_packet(lp, to, &packet, sizeof packet);
}

static void answer(coordinator *self, const cw_gvt_report *total)
{
    self->total = *total;
    self->answered = true;
}

static void combine(cw_lp *lp, const cw_gvt_report *report)
{
    coordinator *self = lp->router_state;
    if (self->reports++)
        cw_gvt_combine(&self->combined, report);
    else
        self->combined = *report;
    if (self->reports < lp->kernel->lp_count)
        return;
    self->reports = 0;
    cw_mail_flush(lp, CW_END_OF_TIME);
    for (uint32_t slave = CW_HUB + 1; slave < lp->kernel->lp_count; slave++)
        send_control(lp, slave, &self->combined);
    answer(self, &self->combined);
}

static void begin_reduction(cw_lp *lp, const cw_gvt_report *report)
{
    if (lp->id == CW_HUB)
        combine(lp, report);
    else
        send_control(lp, CW_HUB, report);
}

static bool reduced(cw_lp *lp, cw_gvt_report *total)
{
    coordinator *self = lp->router_state;
    if (!self->answered)
        return false;
    self->answered = false;
    *total = self->total;
    return true;
}

static void take(cw_lp *lp, const cw_packet_header *packet, const cw_message_header *end)
{
    if (!packet->is_control)
        cw_sort_mail(lp, packet, end);
    else if (lp->id == CW_HUB)
        combine(lp, &((const control_packet *)packet)->report);
    else
        answer(lp->router_state, &((const control_packet *)packet)->report);
}

const cw_router cw_master_router = {.state_size = sizeof(coordinator),
                                    .post = cw_post_by_hub,
                                    .take = take,
                                    .begin_reduction = begin_reduction,
                                    .reduced = reduced};
