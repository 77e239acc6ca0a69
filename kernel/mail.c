#include "kernel/mail.h"

#include <stdlib.h>

#include "kernel/cancellation.h"
#include "kernel/kernel_state.h"
#include "kernel/prefetch.h"
#include "kernel/rollback.h"
#include "statesave/buffer.h"

typedef struct {
    cw_envelope envelope;
    uint32_t colour, is_antimessage;
} header;

bool cw_mail_init(cw_mail *mail, uint32_t lp_count)
{
    *mail = (cw_mail){.outboxes = calloc(lp_count, sizeof *mail->outboxes), .earliest_held = CW_END_OF_TIME};
    return mail->outboxes;
}

void cw_mail_release(cw_mail *mail, uint32_t lp_count)
{
    for (uint32_t i = 0; mail->outboxes && i < lp_count; i++)
        cw_buffer_release(&mail->outboxes[i]);
    free(mail->outboxes);
    cw_buffer_release(&mail->waiting);
}

static void send_outbox(cw_lp *lp, uint32_t to)
{
    cw_buffer *outbox = &lp->mail.outboxes[to];
    cw_transport *transport = lp->kernel->transport;
    if (!transport->send(transport, lp->id, to, outbox->data, outbox->size))
        cw_lp_abandon(lp, "out of memory");
    lp->statistics.packets++;
    outbox->size = 0;
}

static void post(cw_lp *lp, const cw_letter *letter, bool is_antimessage)
{
    cw_buffer *outbox = &lp->mail.outboxes[letter->lp];
    const size_t payload = is_antimessage ? 0 : letter->envelope.size, size = sizeof(header) + cw_padded(payload);
    if (!outbox->size && !cw_buffer_append(&lp->mail.waiting, &letter->lp, sizeof letter->lp)) {
        cw_lp_abandon(lp, "out of memory");
        return;
    }
    if (outbox->size && outbox->size + size > CW_PACKET_BYTES)
        send_outbox(lp, letter->lp);
    header *entry = cw_buffer_extend(outbox, size);
    if (!entry) {
        cw_lp_abandon(lp, "out of memory");
        return;
    }
    *entry = (header){letter->envelope, cw_gvt_count_sent(&lp->gvt, cw_due(&letter->envelope)), is_antimessage};
    cw_copy_small(entry + 1, letter->data, payload);
}

void cw_mail_post(cw_lp *lp, const cw_letter *letter)
{
    lp->statistics.remote_events++;
    post(lp, letter, false);
}

void cw_mail_post_antimessage(cw_lp *lp, const cw_letter *letter)
{
    lp->statistics.antimessages++;
    post(lp, letter, true);
}

void cw_mail_flush(cw_lp *lp)
{
    const uint32_t *waiting = lp->mail.waiting.data;
    for (size_t i = 0; i < lp->mail.waiting.size / sizeof *waiting; i++)
        if (lp->mail.outboxes[waiting[i]].size)
            send_outbox(lp, waiting[i]);
    lp->mail.waiting.size = 0;
}

static void accept(cw_lp *lp, const header *entry)
{
    const cw_envelope *envelope = &entry->envelope;
    if (cw_time_before(cw_due(envelope), lp->kernel->safe)) {
        cw_lp_abandon(lp, "internal error: GVT passed a message in flight");
        return;
    }
    if (entry->is_antimessage) {
        cw_annihilate(lp, envelope);
        return;
    }
    cw_letter *letter = cw_letter_take(&lp->recycler, envelope->size);
    if (!letter) {
        cw_lp_abandon(lp, "out of memory");
        return;
    }
    *letter = (cw_letter){.envelope = *envelope, .lp = lp->id};
    cw_copy_small(letter->data, entry + 1, envelope->size);
    cw_deliver(lp, letter);
}

static const header *next_entry(const header *entry)
{
    return (const header *)((const char *)(entry + 1) + (entry->is_antimessage ? 0 : cw_padded(entry->envelope.size)));
}

static void unpack(cw_lp *lp, const header *first, const header *end)
{
    for (int stage = 0; stage < CW_RECEIVER_FETCH_STAGES && lp->scheduler.count > CW_MANY_OBJECTS; stage++)
        for (const header *entry = first; entry < end; entry = next_entry(entry))
            cw_prefetch_receiver(cw_kernel_address(lp->kernel, entry->envelope.receiver), stage);
    for (const header *entry = first; entry < end && !lp->kernel->abandoned; entry = next_entry(entry)) {
        cw_gvt_count_received(&lp->gvt, entry->colour);
        accept(lp, entry);
    }
}

bool cw_mail_receive(cw_lp *lp)
{
    cw_transport *transport = lp->kernel->transport;
    bool any = false;
    for (cw_packet packet; transport->receive(transport, lp->id, &packet); any = true) {
        if (packet.bytes)
            unpack(lp, packet.bytes, (const header *)((const char *)packet.bytes + packet.size));
        else
            cw_lp_abandon(lp, "out of memory");
    }
    return any;
}
