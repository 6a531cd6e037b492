/* Pornin's optimised binary gcd. The binary algorithm's next 32 halvings depend on the low 32 bits
 * and, nearly always, on the top 30, which together fit one limb. A step takes a quarter of the
 * time of a division, and gains over half as much as one. */
#ifndef DOTGMP_KERNELS_GCD_STEPS_H
#define DOTGMP_KERNELS_GCD_STEPS_H

#include "kernels/gcd/matrix.h"
#include "kernels/gcd/symbol.h"
#include "kernels/gcd/word.h"

/* Whether steps also follow the Jacobi symbol (x / y). */
enum following { NO_SYMBOL, SYMBOL };

struct steps {
    struct matrix matrix;
    limb flips;
};

/* A step halves x until it is odd, then replaces it by |x - y|, and y by the smaller. The columns
 * are p and q. Halving doubles p. Subtracting makes q = p + q, and a swap moves the old q to p.
 *
 * Reciprocity negates the symbol when x and y are both 3 modulo 4, so a swap flips the bits of
 * x & y. Each y that sees an odd number of halvings goes into `halved`, since (2 / y) is linear in
 * the bits of y. */
/* clang-format off */
#define HALVE "shrx %[zeros], %[x], %[x]\n shlx %[zeros], %[p], %[p]\n"
#define TAKE_DIFFERENCE                                                                            \
    "mov %[y], %[difference]\n sub %[x], %[difference]\n tzcnt %[difference], %[zeros]\n"          \
    "mov %[x], %[old]\n sub %[y], %[x]\n cmovc %[difference], %[x]\n cmovc %[old], %[y]\n"
#define SUBTRACT_SMALLER                                                                           \
    TAKE_DIFFERENCE "lea (%[p],%[q]), %[old]\n cmovc %[q], %[p]\n mov %[old], %[q]\n"
#define COUNT_SWAP "adc $0, %[flips]\n"
#define PREPARE_SYMBOL                                                                             \
    "mov %[y], %[old]\n xor %[halved], %[old]\n test $1, %b[zeros]\n cmovnz %[old], %[halved]\n"   \
    "mov %[y], %[flipped]\n and %[x], %[flipped]\n xor %[flips], %[flipped]\n"
#define FLIP_SYMBOL "cmovc %[flipped], %[flips]\n"
#define STEPS(step, ...)                                                                           \
    __asm__("tzcnt %[x], %[zeros]\n sub %[zeros], %[left]\n jbe 2f\n .p2align 5\n"                 \
            "1:" HALVE step "sub %[zeros], %[left]\n ja 1b\n"                                      \
            "2: add %[zeros], %[left]"                                                             \
            : [x] "+r"(x), [y] "+r"(y), [p] "+r"(columns.x), [q] "+r"(columns.y),                  \
              [flips] "+r"(flips), [left] "+r"(left), [zeros] "=&r"(zeros),                        \
              [difference] "=&r"(difference), [old] "=&r"(old) __VA_ARGS__ : : "cc")
/* clang-format on */

/* Takes steps on two limbs, of which y is odd, up to the given halving: at most the 32nd. After t
 * halvings p sums to at most 2^t, and q, whose entries are not 0, to at most 2^(t + 1). So both fit
 * their halves until the last halvings, which are made unpacked. Then each sums to 2^t or less. */
INLINE struct steps binary_steps(struct couple *limbs, limb halvings, enum following following)
{
    limb x = limbs->x, y = limbs->y, left = halvings, flips = 0, halved = 0;
    limb zeros, difference, old, flipped;
    struct couple columns = {1, (limb)1 << HALF_BITS};
    if (following == SYMBOL) {
        STEPS(PREPARE_SYMBOL SUBTRACT_SMALLER FLIP_SYMBOL,
              , [halved] "+r"(halved), [flipped] "=&r"(flipped));
        flips ^= flips_for_twos(1, halved) ^ flips_for_twos(left, y);
    } else {
        STEPS(SUBTRACT_SMALLER COUNT_SWAP, );
    }
    CHECK(1 <= left && left <= halvings);
    *limbs = (struct couple){x >> left, y};
    struct matrix m = unpack(columns);
    return (struct steps){{m.m00 << left, m.m01, m.m10 << left, m.m11}, flips};
}

/* Two bits more than a run's halvings, since the symbol depends on y modulo 8. */
enum { LOW_BITS = HALF_BITS + 2 };

INLINE struct couple both_ends(struct couple top, struct couple low)
{
    const limb LOW = ((limb)1 << LOW_BITS) - 1;
    return (struct couple){(top.x & ~LOW) | (low.x & LOW), (top.y & ~LOW) | (low.y & LOW)};
}

INLINE struct couple negate_if(limb condition, struct couple c)
{
    return choose(condition, (struct couple){-c.x, -c.y}, c);
}

/* The second run knows only 32 low bits. */
INLINE limb halvings_spared(enum following following)
{
    return following == SYMBOL ? LOW_BITS - HALF_BITS : 0;
}

/* Two runs of steps, for numbers with these top 64 bits, taken at one place, and these low limbs.
 * They shorten both by 45 bits on average. They make 64 halvings but for those spared. So the
 * columns sum to at most 2^64, and only the first can have that as an entry, which reads as 0.
 *
 * The low bits are exact, so the steps keep the gcd. The top bits are a guess: if they misjudge a
 * comparison, a number turns negative, and one stays so. */
INLINE struct steps steps_from_ends(struct couple top, struct couple low, enum following following)
{
    struct couple ends = both_ends(top, low);
    struct steps first = binary_steps(&ends, HALF_BITS, following);

    /* The new tops come out at half the scale of `ends`, which leaves room for their error. */
    struct matrix m = first.matrix;
    limb shift = LIMB_BITS - bit_length(ends.x | ends.y), swapped = first.flips & SWAPPED;
    top = (struct couple){high_half(m.m11 << 31, top.x) - high_half(m.m01 << 31, top.y),
                          high_half(m.m00 << 31, top.y) - high_half(m.m10 << 31, top.x)};
    low = (struct couple){m.m11 * low.x - m.m01 * low.y, m.m00 * low.y - m.m10 * low.x};
    top = negate_if(swapped, (struct couple){top.x << shift, top.y << shift});
    low = negate_if(swapped, (struct couple){low.x >> HALF_BITS, low.y >> HALF_BITS});

    ends = both_ends(top, low);
    struct steps second = binary_steps(&ends, HALF_BITS - halvings_spared(following), following);
    return (struct steps){matrix_product(m, second.matrix), first.flips ^ second.flips};
}

#endif
