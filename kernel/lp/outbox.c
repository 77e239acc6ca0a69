#include "kernel/lp/outbox.h"

#include <stdlib.h>

cw_channel *cw_channel_to(cw_lp *lp, uint32_t peer)
{
    cw_id_slot *slot = cw_id_map_find(&lp->mail.channels, peer);
    if (slot && slot->pointer)
        return slot->pointer;
    slot = cw_id_map_claim(&lp->mail.channels, peer);
    cw_channel *channel = slot ? slot->pointer = malloc(sizeof *channel) : NULL;
    if (channel)
        *channel = (cw_channel){.peer = peer, .earliest = CW_END_OF_TIME};
    else
        cw_lp_abandon(lp, "out of memory");
    return channel;
}

void cw_send_packet(cw_lp *lp, uint32_t peer, const void *packet, size_t size)
{
    cw_transport *transport = lp->kernel->transport;
    if (!transport->send(transport, lp->id, peer, packet, size))
        cw_lp_abandon(lp, "out of memory");
    lp->statistics.packets++;
    lp->statistics.packet_bytes += size;
}

static void send_outbox(cw_lp *lp, cw_channel *channel)
{
    const cw_kernel *kernel = lp->kernel;
    cw_buffer *outbox = &channel->outbox;
    if (!kernel->router || !kernel->router->divert || !kernel->router->divert(lp, channel)) {
        cw_packet_header alone = {0}, *header = outbox->size ? outbox->data : &alone;
        header->promise = channel->promised;
        header->placement = lp->mail.placement;
        header->sender = lp->id;
        header->mark = outbox->size ? kernel->gvt_algorithm->count_sent(lp, channel->earliest) : 0;
        cw_send_packet(lp, channel->peer, header, outbox->size ? outbox->size : sizeof alone);
    }
    outbox->size = 0;
    channel->earliest = CW_END_OF_TIME;
    channel->revoked_in = 0;
}

static bool open_outbox(cw_lp *lp, cw_channel *channel)
{
    channel->listed = channel->listed || cw_buffer_append(&lp->mail.waiting, &channel, sizeof channel);
    return channel->listed && cw_buffer_resize(&channel->outbox, sizeof(cw_packet_header));
}

/* NULL, with the run abandoned, when memory runs out. */
static inline void *make_room(cw_lp *lp, cw_channel *channel, size_t size, cw_time due)
{
    cw_buffer *outbox = &channel->outbox;
    if (outbox->size && outbox->size + size > CW_PACKET_BYTES)
        send_outbox(lp, channel);
    void *room = outbox->size || open_outbox(lp, channel) ? cw_buffer_extend(outbox, size) : NULL;
    if (!room)
        cw_lp_abandon(lp, "out of memory");
    channel->earliest = cw_time_least(channel->earliest, due);
    return room;
}

static void post(cw_lp *lp, cw_channel *channel, const cw_envelope *envelope, const void *data, cw_message_kind kind,
                 uint32_t sent_since)
{
    const size_t payload = kind == CW_ANTIMESSAGE ? 0 : envelope->size;
    cw_message_header *message = make_room(lp, channel, sizeof *message + cw_padded(payload), cw_due(envelope));
    if (message) {
        *message = (cw_message_header){*envelope, sent_since, kind};
        cw_copy_small(message + 1, data, payload);
    }
}

void cw_mail_append(cw_lp *lp, uint32_t peer, const cw_envelope *envelope, const void *data, cw_message_kind kind)
{
    cw_channel *channel = cw_channel_to(lp, peer);
    if (channel)
        post(lp, channel, envelope, data, kind, 0);
}

void cw_mail_pass_on(cw_lp *lp, uint32_t peer, const void *messages, const void *end, cw_time earliest)
{
    const size_t size = (size_t)((const char *)end - (const char *)messages);
    cw_channel *channel = cw_channel_to(lp, peer);
    void *room = channel ? make_room(lp, channel, size, earliest) : NULL;
    if (room)
        memcpy(room, messages, size);
    lp->instruments.copied_bytes += size;
}

void cw_mail_post(cw_lp *lp, cw_stored_event *event, bool revocable)
{
    lp->statistics.remote_events++;
    if (__builtin_expect(lp->kernel->router != NULL, 0)) {
        lp->kernel->router->post(lp, event);
        return;
    }
    cw_channel *channel = cw_channel_to(lp, event->lp);
    if (!channel)
        return;
    if (revocable)
        event->serial = ++channel->revocable_sent;
    post(lp, channel, &event->envelope, event->data, revocable ? CW_REVOCABLE_EVENT : CW_FINAL_EVENT, 0);
}

void cw_mail_post_antimessage(cw_lp *lp, const cw_stored_event *event)
{
    cw_channel *channel = cw_channel_to(lp, event->lp);
    if (!channel)
        return;
    lp->statistics.antimessages++;
    post(lp, channel, &event->envelope, NULL, CW_ANTIMESSAGE, channel->revocable_sent - event->serial);
    if (!channel->revoked_in)
        channel->revoked_in = lp->statistics.gvt_rounds + 1;
}

void cw_mail_flush(cw_lp *lp, cw_time before)
{
    /* A routing scheme may add to the list on the way. */
    size_t kept = 0;
    for (size_t i = 0; i < CW_COUNT(lp->mail.waiting, cw_channel *); i++) {
        cw_channel *channel = ((cw_channel **)lp->mail.waiting.data)[i];
        const bool overdue =
            channel->revoked_in && lp->statistics.gvt_rounds + 1 >= channel->revoked_in + CW_ROUNDS_IN_OUTBOX;
        if (channel->outbox.size && (overdue || cw_time_before(channel->earliest, before)))
            send_outbox(lp, channel);
        channel->listed = channel->outbox.size;
        ((cw_channel **)lp->mail.waiting.data)[kept] = channel;
        kept += channel->listed;
    }
    lp->mail.waiting.size = kept * sizeof(cw_channel *);
}

void cw_mail_promise(cw_lp *lp, cw_channel *channel, cw_time promise)
{
    channel->promised = promise;
    lp->statistics.null_messages += !channel->outbox.size;
    send_outbox(lp, channel);
}

cw_time cw_mail_earliest(const cw_lp *lp)
{
    cw_channel *const *waiting = lp->mail.waiting.data;
    cw_time earliest = lp->mail.earliest_held;
    for (size_t i = 0; i < CW_COUNT(lp->mail.waiting, cw_channel *); i++)
        earliest = cw_time_least(earliest, waiting[i]->earliest);
    return earliest;
}
