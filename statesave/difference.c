#include "statesave/difference.h"

#include <stdint.h>
#include <string.h>

enum { WORD = sizeof(uint64_t), STRIDE = 32 * WORD, MORE = 0x80 };

static unsigned char *put_number(unsigned char *at, size_t number)
{
    for (; number >= MORE; number /= MORE)
        *at++ = (unsigned char)(number | MORE);
    *at = (unsigned char)number;
    return at + 1;
}

static size_t take_number(const unsigned char **at)
{
    size_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        const unsigned char byte = *(*at)++;
        number |= (size_t)(byte % MORE) << shift;
        if (byte < MORE)
            return number;
    }
}

static uint64_t word_at(const unsigned char *bytes, size_t size, size_t at)
{
    uint64_t word = 0;
    if (at + WORD <= size)
        memcpy(&word, bytes + at, WORD);
    else if (at < size)
        memcpy(&word, bytes + at, size - at);
    return word;
}

static unsigned char *put_word(unsigned char *at, uint64_t word)
{
    unsigned char bytes[WORD], *mask = at++;
    memcpy(bytes, &word, WORD);
    *mask = 0;
    for (unsigned i = 0; i < WORD; i++) {
        *mask |= (unsigned char)((bytes[i] != 0) << i);
        *at = bytes[i];
        at += bytes[i] != 0;
    }
    return at;
}

size_t cw_difference_encode(const void *old, size_t size, const void *new, size_t new_size, unsigned char *difference)
{
    const size_t common = new_size < size ? new_size : size;
    unsigned char *end = put_number(difference, size);
    size_t passed = 0;
    for (size_t at = 0; at < size; at += WORD) {
        while (at % STRIDE == 0 && at + STRIDE < common &&
               !memcmp((const char *)old + at, (const char *)new + at, STRIDE))
            at += STRIDE;
        const uint64_t word = word_at(old, size, at) ^ word_at(new, common, at);
        if (!word)
            continue;
        end = put_word(put_number(end, (at - passed) / WORD), word);
        passed = at + WORD;
        if ((size_t)(end - difference) >= size)
            break;
    }
    return passed || size != new_size ? (size_t)(end - difference) : 0;
}

size_t cw_difference_span(const void *difference)
{
    const unsigned char *at = difference;
    return take_number(&at);
}

void cw_difference_apply(const void *difference, size_t length, void *bytes)
{
    const unsigned char *at = difference, *end = at + length;
    take_number(&at);
    for (size_t place = 0; at < end; place += WORD) {
        place += take_number(&at) * WORD;
        for (unsigned mask = *at++; mask; mask &= mask - 1)
            ((unsigned char *)bytes)[place + (unsigned)__builtin_ctz(mask)] ^= *at++;
    }
}
