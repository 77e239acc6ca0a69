/* Operations on the 64 numbers of a word, of which a mask picks some. */
#ifndef CELLDEVS_SPACE_WORD_OPERATIONS_H
#define CELLDEVS_SPACE_WORD_OPERATIONS_H

#include "celldevs/rules/native/compiler.h"

enum { CW_CODE_DIGITS = 4, CW_MOST_CODES = 1 << CW_CODE_DIGITS };

/* The three that store return how many numbers got other bits. */
typedef struct {
    uint64_t (*fill)(double *word, uint64_t mask, double value);
    uint64_t (*blend)(double *word, uint64_t mask, const double *other_word);
    uint64_t (*unpack)(double *word, uint64_t mask, const double *packed);
    void (*pack)(double *packed, uint64_t mask, const double *word);
    /* Those from which the value would be a change. */
    uint64_t (*changed_by)(const double *word, uint64_t mask, double value, double tolerance);
    /* Those whose bits, read as an integer such as a timer, lie from `first` to `last`. */
    uint64_t (*bits_within)(const double *word, uint64_t mask, int64_t first, int64_t last);
    /* From the digits of 64 codes, which lie `stride` apart. */
    void (*decode)(double *word, const uint64_t *digits, size_t stride, const double *palette);
    /* The members of a set. */
    uint64_t (*count)(const uint64_t *set, size_t words);
} cw_word_operations;

/* The quickest that need no more than those instructions, which this processor must have. */
cw_word_operations cw_word_operations_for(cw_instruction_set instructions);

/* For the files that define them. */
extern const cw_word_operations cw_portable_word_operations;
void cw_use_avx2(cw_word_operations *operations);
void cw_use_avx512(cw_word_operations *operations);

/* So few are quicker one by one, which also touches fewer cache lines. */
static inline bool cw_are_few(uint64_t mask)
{
    return __builtin_popcountll(mask) <= 3;
}

#endif
