/* Greatest common divisors, cofactors and Jacobi symbols. The time is quadratic, and depends on the
 * values. Operands are not 0. A result may be an operand, since it is written last. */
#ifndef DOTGMP_KERNELS_GCD_GCD_H
#define DOTGMP_KERNELS_GCD_GCD_H

#include "kernels/gcd/ifma_hensel.h"
#include "kernels/gcd/number.h"

/* What the caller lends to a kernel. */
struct gcd_means {
    limb *scratch;       /* gcd_scratch_limbs(), aligned to 64 bytes */
    size_t vectors_from; /* the length from which it may use AVX-512 */
    /* q = n / d and r = n mod d, where r may be n. It gets only quotients of several limbs. */
    void (*divide)(limb *q, limb *r, struct number n, struct number d, const void *context);
    const void *context;
};

/* Each working number has room for n limbs and for the zeros that a vector reads above them. */
INLINE size_t gcd_room(size_t n)
{
    return (n + 2) / 8 * 8 + 8;
}

/* In rooms: a first remainder, and then either its quotient or all of
 *
 *     the pair (2)   a quotient (1)   cofactors (2)   Montgomery's reduction (4, and a block)
 */
INLINE size_t gcd_scratch_limbs(size_t an, size_t bn)
{
    return gcd_room(bn) + max_size(an, 9 * gcd_room(bn) + HENSEL_BLOCK_LIMBS);
}

/* g = gcd(a, b), for a.n >= b.n. Returns its length. */
size_t gcd(limb *g, struct number a, struct number b, const struct gcd_means *means);

/* g = gcd(a, b) = s a + t b, for the s that is least in size, and positive in a tie. Returns the
 * length of g, and sets *sn to that of s, negated if s is negative. Each takes at most b.n limbs.
 */
size_t extended_gcd(limb *g, limb *s, ptrdiff_t *sn, struct number a, struct number b,
                    const struct gcd_means *means);

/* The t that goes with those, in up to a.n limbs that overlap nothing. Returns its signed length.
 * The scratch has a.n + 2 b.n limbs. */
ptrdiff_t other_cofactor(limb *t, const limb *s, ptrdiff_t sn, struct number g, struct number a,
                         struct number b, limb *scratch);

/* The Jacobi symbol of a over the odd part of b, times symbol_of(flips), for a.n >= b.n. */
long jacobi(struct number a, struct number b, limb flips, const struct gcd_means *means);

#endif
