/* Numbers as other programs keep them: in words of 1, 2, 4 or 8 bytes, at any address. */
#ifndef DOTGMP_KERNELS_WORDS_SCALAR_WORDS_H
#define DOTGMP_KERNELS_WORDS_SCALAR_WORDS_H

#include "kernels/limb.h"

#include <string.h>

/* Where the bytes lie, in words with no spare bits: of 64 bytes of data, byte i ^ order is the i-th
 * from the number's low end. The low bits of `order` mirror each word, and the others the words. */
typedef size_t byte_order;
enum { LOW_BYTE_FIRST = 0, HIGH_BYTE_FIRST = 63 };

INLINE byte_order byte_order_of(size_t word_bytes, bool high_word_first, bool big_endian)
{
    return (high_word_first ? HIGH_BYTE_FIRST + 1 - word_bytes : 0) |
           (big_endian ? word_bytes - 1 : 0);
}

INLINE bool is_backward(byte_order order)
{
    return order >= LIMB_BYTES;
}

INLINE limb load_limb(const void *from)
{
    limb x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void store_limb(void *to, limb x)
{
    memcpy(to, &x, sizeof x);
}

/* Turns eight bytes of data into a limb, or a limb into data. */
INLINE limb reorder_limb(limb x, byte_order order)
{
    const limb EVEN_BYTES = 0x00ff00ff00ff00ff;
    if (order & 2) {
        x = __builtin_bswap64(x);
        order ^= LIMB_BYTES - 1;
    }
    if (UNLIKELY(order & 1))
        x = (x & EVEN_BYTES) << 8 | (x >> 8 & EVEN_BYTES);
    return UNLIKELY(order & 4) ? x << 32 | x >> 32 : x;
}

/* The same for n >= 1 limbs, which do not overlap. Returns `to`. */
void *reorder_limbs(void *to, const void *from, size_t n, byte_order order);

/* Words whose top bits are spare: GMP's "nails". Each holds `bits` of the number, for
 * 1 <= bits < 8 word_bytes. */
struct packing {
    size_t word_bytes, bits;
    bool high_word_first, big_endian;
};

/* Writes the ceil(count bits / 64) limbs that count >= 1 words hold. Spare bits are ignored. */
void unpack_words(limb *x, const void *words, size_t count, const struct packing *packing);

/* Writes the count >= 1 words that {x, n} needs. Spare bits are cleared. */
void pack_words(void *words, size_t count, const limb *x, size_t n, const struct packing *packing);

#endif
