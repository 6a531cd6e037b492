/* The first steps of Euclid's algorithm, taken where the operands lie. Neighbours, multiples and
 * the parts of a fraction often leave one limb or none after them, and then need no rounds. */
#ifndef DOTGMP_KERNELS_GCD_OPENING_H
#define DOTGMP_KERNELS_GCD_OPENING_H

#include "kernels/gcd/pair.h"

/* Steps have taken (a, b) to a larger number and a rest, with b = u larger + v rest. */
struct ending {
    struct number larger; /* of two limbs or more, unless the rest is 0 */
    limb rest, u, v;
    bool rest_is_of_a;
};

INLINE bool fits_limb(const limb *x, size_t n)
{
    return trimmed(x, n).n <= 1;
}

/* For a and b of one length, of which one is far the larger. */
INLINE bool ends_by_division(struct ending *end, struct number a, struct number b, limb *spare,
                             const struct gcd_means *means)
{
    bool of_a = a.limbs[a.n - 1] > b.limbs[a.n - 1];
    limb q = 0;
    divide_numbers(&q, spare, of_a ? a : b, of_a ? b : a, means);
    *end = (struct ending){of_a ? b : a, spare[0], of_a ? 1 : q, !of_a, of_a};
    return fits_limb(spare, a.n);
}

/* Whether one subtraction after the steps of m ends it. The low limbs nearly always tell. */
INLINE bool ends_by_subtraction(struct ending *end, struct number a, struct number b,
                                struct matrix m, limb *spare)
{
    limb p = m.m10 + m.m11, q = m.m00 + m.m01;
    struct wide low_a = {a.limbs[0], a.limbs[1]}, low_b = {b.limbs[0], b.limbs[1]};
    limb high = split_wide(cross_difference(p, low_a, q, low_b)).high;
    if (LIKELY(high + 1 > 1) || (p | q) >> (LIMB_BITS - 1) != 0)
        return false;
    bool of_a = high == 0;
    m = of_a ? (struct matrix){m.m00, q, m.m10, p} : (struct matrix){q, m.m01, p, m.m11};
    limb *x = spare, *y = spare + gcd_room(b.n);
    put_number(y, b);
    subtract_by_matrix(m, x, a.limbs, y, b.n);
    const limb *rest = of_a ? x : y;
    *end = (struct ending){trimmed(of_a ? y : x, b.n), rest[0], p, of_a ? m.m10 : m.m11, of_a};
    return fits_limb(rest, b.n) && (end->larger.n > 1 || end->rest == 0);
}

/* For 1 <= a.n <= b.n and b.n >= 2. True if it has reached an ending, for which it may use the
 * second and third rooms of the scratch. Otherwise `first` has steps for a pair to begin with. */
INLINE bool ends_soon(struct ending *end, struct matrix *first, struct number a, struct number b,
                      const struct gcd_means *means)
{
    enum { WIDEST_GAP = 29 }; /* that Lehmer's steps can close */
    *first = (struct matrix){1, 0, 0, 1};
    if (a.n < b.n) {
        *end = (struct ending){b, a.limbs[0], 1, 0, true};
        return a.n == 1;
    }
    limb *spare = means->scratch + gcd_room(b.n), a_top = a.limbs[b.n - 1],
         b_top = b.limbs[b.n - 1];
    if (UNLIKELY(max_size(a_top, b_top) >> WIDEST_GAP >= min_size(a_top, b_top)))
        return ends_by_division(end, a, b, spare, means);
    struct matrix steps = lehmer_steps(a.limbs, b.limbs, b.n).matrix;
    if (LIKELY(a.limbs[0] != 0 && b.limbs[0] != 0)) /* or halving does better */
        *first = steps;
    return ends_by_subtraction(end, a, b, steps, spare);
}

/* Takes the steps that ends_soon() found, as a round. Returns whether x and y were then swapped. */
INLINE bool take_first_steps(struct pair *pair, struct matrix first)
{
    if (is_identity(first))
        return false;
    subtract_by_matrix(first, pair->x, pair->x, pair->y, pair->n);
    pair->lehmer_rounds--;
    return settle(pair);
}

#endif
