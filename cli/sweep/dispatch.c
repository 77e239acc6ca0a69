#include "cli/sweep/dispatch.h"

#include <sys/param.h>

/* Pieces of this size can be received even when memory has run out. */
enum { PIECE_SIZE = 1 << 18 };

static void answer(dispatcher *self, uint32_t leader)
{
    uint64_t size;
    cw_world_receive(self->mail, leader, &size, sizeof size);
    bool kept = true;
    self->received.size = 0;
    for (uint64_t done = 0; done < size; done += PIECE_SIZE) {
        char piece[PIECE_SIZE];
        cw_world_receive(self->mail, leader, piece, MIN(PIECE_SIZE, size - done));
        kept = kept && cw_buffer_append(&self->received, piece, MIN(PIECE_SIZE, size - done));
    }
    const uint64_t member = self->exchange(self->user, kept ? &self->received : NULL);
    self->others -= member == NO_MEMBER;
    cw_world_send(self->mail, leader, &member, sizeof member);
}

void dispatch_serve(dispatcher *self)
{
    for (uint32_t leader; self->others && cw_world_probe(self->mail, false, &leader);)
        answer(self, leader);
}

void dispatch_await(dispatcher *self, uint32_t requests)
{
    for (uint32_t leader; requests-- && self->others && cw_world_probe(self->mail, true, &leader);)
        answer(self, leader);
}

uint64_t dispatch_next(dispatcher *self, const cw_buffer *result)
{
    uint64_t member = NO_MEMBER;
    if (cw_world_rank(self->mail) == 0) {
        dispatch_serve(self);
        member = self->exchange(self->user, result);
    } else if (cw_world_rank(self->group) == 0) {
        const uint64_t size = result->size;
        cw_world_send(self->mail, 0, &size, sizeof size);
        for (uint64_t done = 0; done < size; done += PIECE_SIZE)
            cw_world_send(self->mail, 0, (const char *)result->data + done, MIN(PIECE_SIZE, size - done));
        cw_world_receive(self->mail, 0, &member, sizeof member);
    }
    cw_world_broadcast(self->group, &member, sizeof member);
    return member;
}
