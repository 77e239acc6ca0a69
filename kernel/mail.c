#include "kernel/mail.h"

#include <stdlib.h>

#include "kernel/cancellation.h"
#include "kernel/kernel_state.h"
#include "kernel/rollback.h"
#include "statesave/buffer.h"

typedef enum __attribute__((packed)) { FINAL_EVENT, REVOCABLE_EVENT, ANTIMESSAGE } message_kind;

typedef struct {
    cw_envelope envelope;
    uint32_t sent_since; /* of an antimessage: the revocable events that followed its own */
    uint8_t colour;
    message_kind kind;
} header;

/* The event may have been freed, unless an antimessage names it. */
typedef struct {
    cw_letter *letter;
    cw_time sent_at;
} arrival;

bool cw_mail_init(cw_mail *mail, uint32_t lp_count)
{
    *mail = (cw_mail){.channels = calloc(lp_count, sizeof *mail->channels), .earliest_held = CW_END_OF_TIME};
    return mail->channels;
}

void cw_mail_release(cw_mail *mail, uint32_t lp_count)
{
    for (uint32_t i = 0; mail->channels && i < lp_count; i++) {
        free(mail->channels[i].outbox.data);
        free(mail->channels[i].arrivals.data);
    }
    free(mail->channels);
    cw_buffer_release(&mail->waiting);
}

static void send_outbox(cw_lp *lp, uint32_t to)
{
    cw_buffer *outbox = &lp->mail.channels[to].outbox;
    cw_transport *transport = lp->kernel->transport;
    if (!transport->send(transport, lp->id, to, outbox->data, outbox->size))
        cw_lp_abandon(lp, "out of memory");
    lp->statistics.packets++;
    outbox->size = 0;
}

static void post(cw_lp *lp, const cw_letter *letter, message_kind kind, uint32_t sent_since)
{
    cw_buffer *outbox = &lp->mail.channels[letter->lp].outbox;
    const size_t payload = kind == ANTIMESSAGE ? 0 : letter->envelope.size, size = sizeof(header) + cw_padded(payload);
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
    *entry = (header){letter->envelope, sent_since, cw_gvt_count_sent(&lp->gvt, cw_due(&letter->envelope)), kind};
    cw_copy_small(entry + 1, letter->data, payload);
}

void cw_mail_post(cw_lp *lp, cw_letter *letter, bool revocable)
{
    lp->statistics.remote_events++;
    if (revocable)
        letter->serial = ++lp->mail.channels[letter->lp].revocable_sent;
    post(lp, letter, revocable ? REVOCABLE_EVENT : FINAL_EVENT, 0);
}

void cw_mail_post_antimessage(cw_lp *lp, const cw_letter *letter)
{
    lp->statistics.antimessages++;
    post(lp, letter, ANTIMESSAGE, lp->mail.channels[letter->lp].revocable_sent - letter->serial);
}

void cw_mail_flush(cw_lp *lp)
{
    const uint32_t *waiting = lp->mail.waiting.data;
    for (size_t i = 0; i < lp->mail.waiting.size / sizeof *waiting; i++)
        if (lp->mail.channels[waiting[i]].outbox.size)
            send_outbox(lp, waiting[i]);
    lp->mail.waiting.size = 0;
}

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

static bool note_arrival(const cw_lp *lp, cw_buffer *arrivals, cw_letter *letter)
{
    if (arrivals->size + sizeof(arrival) > arrivals->capacity && !make_room_for_arrivals(arrivals, lp->gvt.settled))
        return false;
    *(arrival *)((char *)arrivals->data + arrivals->size) = (arrival){letter, cw_sent_at(&letter->envelope)};
    arrivals->size += sizeof(arrival);
    return true;
}

static void accept_event(cw_lp *lp, cw_buffer *arrivals, const header *entry)
{
    cw_letter *letter = cw_letter_take(&lp->recycler, entry->envelope.size);
    if (letter) {
        *letter = (cw_letter){.envelope = entry->envelope, .lp = lp->id};
        cw_copy_small(letter->data, entry + 1, entry->envelope.size);
    }
    if (letter && (entry->kind == FINAL_EVENT || note_arrival(lp, arrivals, letter)))
        cw_deliver(lp, letter);
    else
        cw_lp_abandon(lp, "out of memory");
}

static void accept_antimessage(cw_lp *lp, const cw_buffer *arrivals, const header *entry)
{
    const size_t count = CW_COUNT(*arrivals, arrival);
    cw_letter *letter =
        entry->sent_since < count ? ((const arrival *)arrivals->data)[count - 1 - entry->sent_since].letter : NULL;
    if (letter && cw_same_event(&letter->envelope, &entry->envelope))
        cw_annihilate(lp, letter);
    else
        cw_lp_abandon(lp, "internal error: an antimessage found no event");
}

static const header *next_entry(const header *entry)
{
    const size_t payload = entry->kind == ANTIMESSAGE ? 0 : cw_padded(entry->envelope.size);
    return (const header *)((const char *)(entry + 1) + payload);
}

static void unpack(cw_lp *lp, const header *first, const header *end)
{
    cw_buffer *arrivals = &lp->mail.channels[cw_kernel_address(lp->kernel, first->envelope.sender)->lp].arrivals;
    for (const header *entry = first; entry < end && !lp->kernel->abandoned; entry = next_entry(entry)) {
        cw_gvt_count_received(&lp->gvt, entry->colour);
        if (cw_time_before(cw_due(&entry->envelope), lp->kernel->safe))
            cw_lp_abandon(lp, "internal error: GVT passed a message in flight");
        else if (entry->kind == ANTIMESSAGE)
            accept_antimessage(lp, arrivals, entry);
        else
            accept_event(lp, arrivals, entry);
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
