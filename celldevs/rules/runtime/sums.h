/* Tables and sums, included once for single words and once for vectors of them. The includer defines BITS, OP(name) and
 * OP(load). A sum is held in binary, with a word for each digit. */

CW_INLINE BITS OP(at)(const uint64_t *table, cw_distance to)
{
    return OP(load)(table + to.words) >> to.bits | OP(load)(table + to.words + 1) << 1 << (63 - to.bits);
}

/* Adds 2 to the power `digit` for each cell of the mask. */
CW_INLINE void OP(add)(BITS *sum, int digits, int digit, BITS mask)
{
    CW_UNROLLED
    for (int i = digit; i < digits; i++) {
        const BITS carry = sum[i] & mask;
        sum[i] ^= mask;
        mask = carry;
    }
}

CW_INLINE void OP(add_sum)(BITS *sum, int digits, const BITS *other, int other_digits)
{
    BITS carry = {0};
    CW_UNROLLED
    for (int i = 0; i < digits; i++) {
        const BITS added = i < other_digits ? other[i] : (BITS){0}, odd = sum[i] ^ added, both = sum[i] & added;
        sum[i] = odd ^ carry;
        carry = both | (odd & carry);
    }
}

CW_INLINE BITS OP(at_least)(const BITS *sum, int digits, uint32_t least)
{
    BITS reaches = ~(BITS){0};
    CW_UNROLLED
    for (int i = 0; i < digits; i++)
        reaches = least >> i & 1 ? sum[i] & reaches : sum[i] | reaches;
    return reaches;
}

/* The neighbours for which the table is true. They are added in pairs, which halves the carrying. */
CW_INLINE void OP(count)(BITS *restrict count, int digits, const uint64_t *table, const cw_distance *to,
                         uint32_t neighbors)
{
    CW_UNROLLED
    for (int i = 0; i < digits; i++)
        count[i] = i == 0 && neighbors % 2 ? OP(at)(table, to[0]) : (BITS){0};
    CW_UNROLLED
    for (uint32_t i = neighbors % 2; i < neighbors; i += 2) {
        const BITS a = OP(at)(table, to[i]), b = OP(at)(table, to[i + 1]);
        OP(add)(count, digits, 1, (a & b) | ((a ^ b) & count[0]));
        count[0] ^= a ^ b;
    }
}

#undef BITS
#undef OP
