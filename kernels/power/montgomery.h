/* Montgomery arithmetic modulo an odd m of n limbs: x stands for x / R, so a product needs a
 * division by R, a power of two, and none by m. There are three forms:
 *
 *   short moduli   limbs, R = 2^(64 n), elements below R                  montgomery_limbs.c
 *   the others     52-bit digits, R = 2^(416 blocks)                      montgomery_digits.c
 *   two at once    their digits by turns, R = 2^(208 blocks)              montgomery_pairs.c
 *
 * In digits, R >= 2^(64 n + 2), and elements are below 2^(64 n + 1).
 */
#ifndef DOTGMP_KERNELS_POWER_MONTGOMERY_H
#define DOTGMP_KERNELS_POWER_MONTGOMERY_H

#include "kernels/scalar.h"
#include "kernels/vector.h"
#include "kernels/wipe.h"

struct montgomery {
    /* The result may be an operand. */
    void (*multiply)(vec *r, const vec *a, const vec *b, const struct montgomery *ring);
    void (*square)(vec *r, const vec *a, const struct montgomery *ring);
    size_t n, blocks; /* an element is `blocks` vectors */
    vec *m;
    vec *inverse; /* -1 / m, modulo R for digits and modulo 2^128 for limbs */
    vec *work;
    struct stack_mark *mark;
};

enum {
    MONTGOMERY_SHORT_LIMBS = LANES,
    MONTGOMERY_WORK_ELEMENTS = 4,
    /* The lengths of a pair, which suit RSA keys of 1024 and 2048 bits. Longer ones gain nothing.
     */
    SHORT_PAIR_BLOCKS = 3,
    LONG_PAIR_BLOCKS = 5,
};

/* Each fills in the operations and the inverse, given the rest. */
void montgomery_in_limbs(struct montgomery *ring);
void montgomery_in_digits(struct montgomery *ring, enum secrecy secrecy);
void montgomery_in_pairs(struct montgomery *ring); /* always secret */

/* A product with 1 divides by R, and gives at most m. This copies it, with 0 in place of m. */
INLINE void copy_residue(limb *r, const limb *x, const limb *m, size_t n)
{
    limb difference = 0;
    for (size_t i = 0; i < n; i++)
        difference |= x[i] ^ m[i];
    limb below_m = opaque(-(opaque(difference | -difference) >> (LIMB_BITS - 1)));
    for (size_t i = 0; i < n; i++)
        r[i] = x[i] & below_m;
}

#endif
