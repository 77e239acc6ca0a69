/* The difference of two runs of bytes: their exclusive or, without its zeros. Applying it turns either into the other.
 *
 * It is the length of the run and then, for each word that differs, the number of equal words before it, a byte with a
 * bit for each of its bytes that differs, and those bytes. Numbers take seven bits to a byte. */
#ifndef STATESAVE_DIFFERENCE_H
#define STATESAVE_DIFFERENCE_H

#include <stddef.h>

/* Room that cw_difference_encode may need beyond `size`. */
enum { CW_DIFFERENCE_SLACK = 32 };

/* Of `size` bytes of `old` and as many of `new`, which count as zeros past `new_size`. Returns its length: 0 if the two
 * are equal, and `size` or more, with the difference unfinished, if it would be no shorter than they are. */
size_t cw_difference_encode(const void *old, size_t size, const void *new, size_t new_size, unsigned char *difference);
/* The `size` that it was made with. */
size_t cw_difference_span(const void *difference);
void cw_difference_apply(const void *difference, size_t length, void *bytes);

#endif
