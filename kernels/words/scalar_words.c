#include "kernels/words/scalar_words.h"

#include "kernels/scalar.h"

INLINE void reorder_one(uint8_t *to, const uint8_t *from, size_t i, size_t n, byte_order order)
{
    limb x = load_limb(from + (is_backward(order) ? n - 1 - i : i) * LIMB_BYTES);
    store_limb(to + i * LIMB_BYTES, opaque(reorder_limb(x, order))); /* no call of memcpy */
}

enum { RUN = 4, RUN_BYTES = RUN * LIMB_BYTES };

INLINE void reorder_run(uint8_t *to, const uint8_t *from, size_t i, size_t n, byte_order order)
{
    if (order == LOW_BYTE_FIRST) {
        memcpy(to + i * LIMB_BYTES, from + i * LIMB_BYTES, RUN_BYTES);
        return;
    }
    UNROLLED
    for (size_t j = 0; j < RUN; j++)
        reorder_one(to, from, i + j, n, order);
}

/* The last run may overlap the one before. */
INLINE void reorder_each(uint8_t *to, const uint8_t *from, size_t n, byte_order order)
{
    if (n < RUN) {
        for (size_t i = 0; i < n; i++)
            reorder_one(to, from, i, n, order);
        return;
    }
    for (size_t i = 0; i < n - RUN; i += RUN)
        reorder_run(to, from, i, n, order);
    reorder_run(to, from, n - RUN, n, order);
}

void *reorder_limbs(void *to, const void *from, size_t n, byte_order order)
{
    enum { HIGH_LIMB_FIRST = HIGH_BYTE_FIRST + 1 - LIMB_BYTES, BIG_LIMBS = LIMB_BYTES - 1 };
    if (order == LOW_BYTE_FIRST)
        reorder_each(to, from, n, LOW_BYTE_FIRST);
    else if (order == HIGH_BYTE_FIRST)
        reorder_each(to, from, n, HIGH_BYTE_FIRST);
    else if (order == HIGH_LIMB_FIRST)
        reorder_each(to, from, n, HIGH_LIMB_FIRST);
    else if (order == BIG_LIMBS)
        reorder_each(to, from, n, BIG_LIMBS);
    else
        reorder_each(to, from, n, order);
    return to;
}

INLINE limb in_endian(limb word, size_t word_bytes, bool big_endian)
{
    return UNLIKELY(big_endian) ? __builtin_bswap64(word) >> (LIMB_BITS - 8 * word_bytes) : word;
}

/* The place of the lowest word, and the step to the next. */
INLINE ptrdiff_t first_word(ptrdiff_t *step, size_t count, struct packing p)
{
    *step = p.high_word_first ? -(ptrdiff_t)p.word_bytes : (ptrdiff_t)p.word_bytes;
    return p.high_word_first ? (ptrdiff_t)((count - 1) * p.word_bytes) : 0;
}

/* Bits on their way into limbs, or out of them. */
struct held {
    limb bits;
    size_t count;
};

INLINE void put_bits(struct held *held, limb **x, limb bits, size_t count)
{
    held->bits |= bits << held->count;
    held->count += count;
    if (held->count >= LIMB_BITS) {
        *(*x)++ = held->bits;
        held->count -= LIMB_BITS;
        held->bits = bits >> (count - held->count);
    }
}

/* Returns `count` bits, under others. Past its end, x is zeros. */
INLINE limb take_bits(struct held *held, const limb **x, const limb *end, size_t count)
{
    limb bits = held->bits;
    if (held->count < count) {
        limb next = LIKELY(*x < end) ? *(*x)++ : 0;
        bits |= next << held->count;
        held->bits = next >> (count - held->count);
        held->count += LIMB_BITS;
    } else {
        held->bits >>= count;
    }
    held->count -= count;
    return bits;
}

/* Python's digits, which are moved two at a time. */
INLINE bool goes_in_pairs(struct packing p, size_t word_bytes)
{
    return word_bytes == 4 && !p.big_endian && !p.high_word_first;
}

INLINE void unpack(limb *x, const uint8_t *words, size_t count, struct packing p, size_t word_bytes)
{
    limb mask = ((limb)1 << p.bits) - 1;
    struct held held = {0, 0};
    for (; goes_in_pairs(p, word_bytes) && count >= 2; count -= 2, words += LIMB_BYTES) {
        limb pair = load_limb(words);
        put_bits(&held, &x, (pair & mask) | (pair >> 32 & mask) << p.bits, 2 * p.bits);
    }
    for (ptrdiff_t step = 0, at = first_word(&step, count, p); count > 0; count--, at += step) {
        limb word = 0;
        memcpy(&word, words + at, word_bytes);
        put_bits(&held, &x, in_endian(word, word_bytes, p.big_endian) & mask, p.bits);
    }
    if (held.count > 0)
        *x = held.bits;
}

INLINE void pack(uint8_t *words, size_t count, const limb *x, const limb *end, struct packing p,
                 size_t word_bytes)
{
    limb mask = ((limb)1 << p.bits) - 1;
    struct held held = {0, 0};
    for (; goes_in_pairs(p, word_bytes) && count >= 2; count -= 2, words += LIMB_BYTES) {
        limb pair = take_bits(&held, &x, end, 2 * p.bits);
        store_limb(words, (pair & mask) | (pair >> p.bits & mask) << 32);
    }
    for (ptrdiff_t step = 0, at = first_word(&step, count, p); count > 0; count--, at += step) {
        limb word = in_endian(take_bits(&held, &x, end, p.bits) & mask, word_bytes, p.big_endian);
        memcpy(words + at, &word, word_bytes);
    }
}

#define BY_WORD_BYTES(bytes, step, ...)                                                            \
    ((bytes) == 4   ? step(__VA_ARGS__, 4)                                                         \
     : (bytes) == 8 ? step(__VA_ARGS__, 8)                                                         \
     : (bytes) == 2 ? step(__VA_ARGS__, 2)                                                         \
                    : step(__VA_ARGS__, 1))

void unpack_words(limb *x, const void *words, size_t count, const struct packing *packing)
{
    BY_WORD_BYTES(packing->word_bytes, unpack, x, words, count, *packing);
}

void pack_words(void *words, size_t count, const limb *x, size_t n, const struct packing *packing)
{
    BY_WORD_BYTES(packing->word_bytes, pack, words, count, x, x + n, *packing);
}
