/* Every layout of words, against a reading of it one bit at a time. */
#include "tests/checker/checker.h"

#include "kernels/words/reorder.h"

/* Whether the words hold x, and perhaps whether their spare bits are clear. */
static bool holds(const uint8_t *words, size_t count, struct packing p, const limb *x, size_t n,
                  bool with_clear_nails)
{
    bool same = true;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *word = words + (p.high_word_first ? count - 1 - i : i) * p.word_bytes;
        for (size_t j = 0; j < (with_clear_nails ? 8 * p.word_bytes : p.bits); j++) {
            size_t at = i * p.bits + j, byte = p.big_endian ? p.word_bytes - 1 - j / 8 : j / 8;
            bool set = j < p.bits && at < n * LIMB_BITS && x[at / LIMB_BITS] >> at % LIMB_BITS & 1;
            same &= (word[byte] >> j % 8 & 1) == set;
        }
    }
    return same;
}

/* bn, from 1 to 16, picks the layout. */
static struct packing packing_of(struct trial t)
{
    size_t word_bytes = (size_t)1 << t.bn % 4;
    return (struct packing){word_bytes, 8 * word_bytes, t.bn & 4, t.bn & 8};
}

/* At any address, and often ending where the room does. */
static uint8_t *room_for_bytes(size_t bytes)
{
    size_t n = bytes / LIMB_BYTES + 1, spare = n * LIMB_BYTES - bytes;
    uint8_t *room = (uint8_t *)operand((struct trial){.pattern = RANDOM}, n);
    return room + (random_limb() % 2 == 0 ? spare : random_limb() % spare);
}

static void check_reordering(struct trial t)
{
    struct packing p = packing_of(t);
    byte_order order = byte_order_of(p.word_bytes, p.high_word_first, p.big_endian);
    size_t n = t.an, bytes = n * LIMB_BYTES;
    for (size_t way = 0; way < (n >= REORDER_LEAST_LIMBS ? 2U : 1U); way++) {
        __typeof__(reorder_limbs) *reorder = way == 0 ? reorder_limbs : reorder_vectors;
        limb *x = operand((struct trial){.pattern = RANDOM}, n), *back = room_for(n);
        uint8_t *words = reorder(room_for_bytes(bytes), x, n, order);
        expect(holds(words, bytes / p.word_bytes, p, x, n, true), "wrong words");
        expect_equal(reorder(back, words, n, order), x, n);
    }
}

/* Here an counts words. */
static void check_packing(struct trial t)
{
    struct packing p = packing_of(t);
    p.bits -= random_limb() % 2 == 0 ? 2 : 1 + random_limb() % (p.bits - 1);
    size_t count = t.an, n = ceil_div(count * p.bits, LIMB_BITS);
    uint8_t *words = room_for_bytes(count * p.word_bytes);
    limb *x = room_for(n);
    unpack_words(x, words, count, &p);
    expect(holds(words, count, p, x, n, false), "wrong limbs");
    expect(x[n - 1] <= LIMB_MAX >> (n * LIMB_BITS - count * p.bits), "too many bits");

    n -= n > 1 && (count - 1) * p.bits < (n - 1) * LIMB_BITS; /* the top word reaches past x */
    words = room_for_bytes(count * p.word_bytes);
    pack_words(words, count, copy_of(x, n), n, &p);
    expect(holds(words, count, p, x, n, true), "wrong words");
}

const struct row word_rows[] = {
    {"words", check_reordering, SIZES({UP_TO(34), UP_TO(16)}),
     ANY_ORDER | ONES_ONLY | EVERY_PLACEMENT},
    {"words with nails", check_packing, SIZES({UP_TO(40), UP_TO(16)}),
     ANY_ORDER | ONES_ONLY | EVERY_PLACEMENT},
    {0},
};
