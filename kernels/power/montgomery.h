/* Montgomery arithmetic modulo an odd m of n limbs: x stands for x / R, so a product needs a
 * division by R, a power of two, and none by m. There are four forms:
 *
 *   the shortest   limbs, R = 2^(64 n), elements below R                  scalar_montgomery.c
 *   short moduli   52-bit digits, R = 2^(52 folded_digits())              montgomery_folded.c
 *   the others     52-bit digits, R = 2^(416 blocks)                      montgomery_digits.c
 *   two at once    their digits by turns, R = 2^(208 blocks)              montgomery_pairs.c
 *
 * In the last two, R >= 2^(64 n + 2), and elements are below 2^(64 n + 1).
 */
#ifndef DOTGMP_KERNELS_POWER_MONTGOMERY_H
#define DOTGMP_KERNELS_POWER_MONTGOMERY_H

#include "kernels/scalar.h"
#include "kernels/vector_type.h"
#include "kernels/wipe.h"

struct montgomery {
    /* The result may be an operand. */
    void (*multiply)(vec *r, const vec *a, const vec *b, const struct montgomery *ring);
    void (*square)(vec *r, const vec *a, const struct montgomery *ring);
    /* Only the first two forms have it. times >= 1 */
    void (*square_repeatedly)(vec *r, const vec *a, size_t times, const struct montgomery *ring);
    size_t n, blocks; /* an element is `blocks` vectors */
    vec *m;
    vec *inverse; /* -1 / m modulo R, in the last two forms */
    vec *work;
    struct stack_mark *mark;
    enum secrecy secrecy; /* in the folded form */
};

enum {
    MONTGOMERY_WORK_ELEMENTS = 4,
    /* Pairs have these lengths, for RSA keys of 1024 and 2048 bits. Longer ones gain nothing. */
    SHORT_PAIR_BLOCKS = 3,
    LONG_PAIR_BLOCKS = 5,
};

struct short_operations {
    __typeof__(((struct montgomery *)0)->multiply) multiply;
    __typeof__(((struct montgomery *)0)->square_repeatedly) square_repeatedly;
};

static inline void square_once(vec *r, const vec *a, const struct montgomery *ring)
{
    ring->square_repeatedly(r, a, 1, ring);
}

INLINE void use_short_operations(struct montgomery *ring, struct short_operations operations)
{
    ring->multiply = operations.multiply;
    ring->square_repeatedly = operations.square_repeatedly;
    ring->square = square_once;
}

/* Each fills in the operations and their constants, given the rest. Only the first is scalar. */
void montgomery_in_limbs(struct montgomery *ring, const limb *m, enum secrecy secrecy);
void montgomery_in_digits(struct montgomery *ring, enum secrecy secrecy);
void montgomery_in_pairs(struct montgomery *ring); /* always secret */

/* A product with 1 divides by R, and gives at most m. This copies it, with 0 in place of m. */
INLINE void copy_residue(limb *r, const limb *x, const limb *m, size_t n)
{
    limb difference = 0;
    for (size_t i = 0; i < n; i++)
        difference |= x[i] ^ m[i];
    limb below_m = opaque(-is_nonzero(difference));
    for (size_t i = 0; i < n; i++)
        r[i] = x[i] & below_m;
}

#endif
