#include "kernel/lp/inbox.h"

#include "kernel/lp/cancellation.h"
#include "kernel/lp/outbox.h"
#include "kernel/lp/packet.h"
#include "kernel/lp/rollback.h"

/* The event may have been freed, unless an antimessage names it. */
typedef struct {
    cw_stored_event *event;
    cw_time sent_at;
} arrival;

static __attribute__((noinline)) bool make_room_for_arrivals(cw_buffer *arrivals, cw_time settled)
{
    const arrival *kept = arrivals->data;
    for (; arrivals->size && cw_time_before(kept->sent_at, settled); kept++)
        arrivals->size -= sizeof *kept;
    if (arrivals->size)
        memmove(arrivals->data, kept, arrivals->size);
    /* Leaving as much room as is kept holds the moving to a constant cost an event. */
    return cw_buffer_reserve(arrivals, 2 * arrivals->size + 8 * sizeof *kept);
}

static bool list_arrival(const cw_lp *lp, cw_buffer *arrivals, cw_stored_event *event)
{
    if (arrivals->size + sizeof(arrival) > arrivals->capacity && !make_room_for_arrivals(arrivals, lp->gvt.settled))
        return false;
    *(arrival *)((char *)arrivals->data + arrivals->size) = (arrival){event, cw_sent_at(&event->envelope)};
    arrivals->size += sizeof(arrival);
    return true;
}

static void accept_event(cw_lp *lp, cw_buffer *arrivals, const cw_message_header *entry)
{
    cw_stored_event *event = cw_event_take(&lp->pool, entry->envelope.size);
    if (event) {
        *event = (cw_stored_event){.envelope = entry->envelope, .lp = lp->id};
        cw_copy_small(event->data, entry + 1, entry->envelope.size);
    }
    if (event && (entry->kind == CW_FINAL_EVENT || list_arrival(lp, arrivals, event)))
        cw_deliver(lp, event);
    else
        cw_lp_abandon(lp, "out of memory");
}

static void accept_antimessage(cw_lp *lp, const cw_buffer *arrivals, const cw_message_header *entry)
{
    const size_t count = CW_COUNT(*arrivals, arrival);
    cw_stored_event *event =
        entry->sent_since < count ? ((const arrival *)arrivals->data)[count - 1 - entry->sent_since].event : NULL;
    if (event && cw_same_event(&event->envelope, &entry->envelope))
        cw_annihilate(lp, event);
    else
        cw_lp_abandon(lp, "internal error: an antimessage found no event");
}

static inline void accept(cw_lp *lp, cw_buffer *arrivals, const cw_message_header *entry, const cw_message_header *end)
{
    const cw_time safe = cw_time_greatest(lp->kernel->safe, lp->gvt.safe);
    for (; entry < end && !lp->kernel->abandoned; entry = cw_next_message(entry)) {
        if (cw_time_before(cw_due(&entry->envelope), safe))
            cw_lp_refute_gvt(lp, "GVT passed a message in flight");
        else if (entry->kind == CW_ANTIMESSAGE)
            accept_antimessage(lp, arrivals, entry);
        else
            accept_event(lp, arrivals, entry);
    }
}

void cw_mail_accept(cw_lp *lp, const cw_message_header *message)
{
    accept(lp, &(cw_buffer){0}, message, cw_next_message(message));
}

static void unpack(cw_lp *lp, const cw_packet_header *header, const cw_message_header *end)
{
    const cw_kernel *kernel = lp->kernel;
    cw_channel *channel = cw_channel_to(lp, header->sender);
    if (cw_first_message(header) < end && !header->is_control)
        kernel->gvt_algorithm->count_received(lp, header->mark);
    if (kernel->router)
        kernel->router->take(lp, header, end);
    else if (channel)
        accept(lp, &channel->arrivals, cw_first_message(header), end);
    if (channel && header->placement == lp->mail.placement)
        channel->heard = header->promise;
}

bool cw_mail_receive(cw_lp *lp)
{
    cw_transport *transport = lp->kernel->transport;
    bool any = false;
    for (cw_packet packet; transport->receive(transport, lp->id, &packet); any = true) {
        if (packet.bytes)
            unpack(lp, packet.bytes, (const cw_message_header *)((const char *)packet.bytes + packet.size));
        else
            cw_lp_abandon(lp, "out of memory");
    }
    return any;
}
