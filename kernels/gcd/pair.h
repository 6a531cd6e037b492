/* The two long numbers that a gcd reduces in place, a round at a time, until x is 0 or both are
 * short.
 *
 * Binary rounds are the quickest, but blind to a long quotient that lies a few steps ahead in
 * Euclid's algorithm, as for 3 k + 1 and 5 k + 2. So the first few rounds are Lehmer's, and so is
 * one after each long quotient. */
#ifndef DOTGMP_KERNELS_GCD_PAIR_H
#define DOTGMP_KERNELS_GCD_PAIR_H

#include "kernels/gcd/gcd.h"
#include "kernels/gcd/ifma_passes.h"
#include "kernels/gcd/lehmer.h"
#include "kernels/gcd/passes.h"
#include "kernels/gcd/steps.h"

struct pair {
    limb *x, *y;          /* y is odd, after the first steps if not before */
    size_t n;             /* the length of the longer. The other is padded with zeros */
    size_t vectors_from;  /* if n has ever reached this, both are padded to gcd_room(n) */
    size_t lehmer_rounds; /* to be taken before any more binary ones */
    limb *quotient;
    const struct gcd_means *means;
};

/* q = x / d and r = x mod d, for x.n >= d.n, where r may be x. Returns the length of q. */
size_t divide_numbers(limb *q, limb *r, struct number x, struct number d,
                      const struct gcd_means *means);

/* a modulo b if it is the longer or equal, or else a itself. The remainder takes the first
 * gcd_room(b.n) limbs of the scratch, and the quotient's a.n - b.n + 1 come next. */
struct number first_remainder(struct number a, struct number b, const struct gcd_means *means);

/* The pair (x >> x_twos, y >> y_twos), in the second to fourth `room` limbs of the scratch. */
INLINE struct pair make_pair(struct number x, size_t x_twos, struct number y, size_t y_twos,
                             size_t room, const struct gcd_means *means)
{
    limb *at = means->scratch + room;
    x = put_shifted_down(at, x, x_twos);
    y = put_shifted_down(at + room, y, y_twos);
    size_t n = max_size(x.n, y.n);
    bool vectors = n >= means->vectors_from;
    put_zeros(at, x.n, vectors ? gcd_room(n) : n);
    put_zeros(at + room, y.n, vectors ? gcd_room(n) : n);
    CHECK((x.limbs[0] | y.limbs[0]) % 2 == 1);
    return (struct pair){at,         at + room,     n,    vectors ? means->vectors_from : SIZE_MAX,
                         1 + n / 40, at + 2 * room, means};
}

INLINE void swap_arrays_if(limb condition, limb **x, limb **y)
{
    struct couple swapped = swap_if(condition, (struct couple){0, (limb)(*y - *x)});
    *y = *x + (ptrdiff_t)swapped.y;
    *x = *x + (ptrdiff_t)swapped.x;
}

INLINE void shorten(struct pair *pair)
{
    while ((pair->x[pair->n - 1] | pair->y[pair->n - 1]) == 0)
        pair->n--;
}

/* After a round that is not binary. Returns whether it swapped x and y, to keep y odd. */
INLINE bool settle(struct pair *pair)
{
    shorten(pair);
    bool swaps = pair->y[0] % 2 == 0;
    swap_arrays_if(swaps, &pair->x, &pair->y);
    return swaps;
}

/* The same steps without their swaps: if those were odd in number, x' is left where y was. */
INLINE struct matrix unswapped(struct steps steps)
{
    struct matrix m = steps.matrix;
    struct couple top = swap_if(steps.flips & SWAPPED, (struct couple){m.m00, m.m01});
    struct couple bottom = swap_if(steps.flips & SWAPPED, (struct couple){m.m10, m.m11});
    return (struct matrix){top.x, top.y, bottom.x, bottom.y};
}

/* Puts back the numbers that reduce_by_matrix() was given. */
void undo_reduction(const struct matrix *m, limb *x, limb *y, size_t n, limb *spare);

/* The top 64 bits of both, taken at one place, for n >= 2. */
INLINE struct couple top_bits(const limb *x, const limb *y, size_t n)
{
    limb shift = LIMB_BITS - bit_length(x[n - 1] | y[n - 1]);
    return (struct couple){top_limb(x[n - 1], x[n - 2], shift),
                           top_limb(y[n - 1], y[n - 2], shift)};
}

/* For n >= 2. Where a pass costs much, it pays to gather two runs of steps for it. */
INLINE struct subtractions lehmer_steps(const limb *x, const limb *y, size_t n)
{
    enum { TWO_RUNS_FROM = 16 };
    struct couple top = top_bits(x, y, n);
    if (n < TWO_RUNS_FROM)
        return steps_from_limbs(top.x, top.y);
    limb shift = LIMB_BITS - bit_length(x[n - 1] | y[n - 1]);
    return steps_from_wides((struct wide){top_limb(x[n - 2], x[n - 3], shift), top.x},
                            (struct wide){top_limb(y[n - 2], y[n - 3], shift), top.y});
}

/* Takes binary steps, for n >= 2, and gives their flips and their unswapped() matrix. Returns
 * false, with nothing changed, where another round does better or the top bits misled. */
INLINE bool binary_round(struct pair *pair, struct steps *steps, enum following following)
{
    enum { WIDEST_GAP = 24 };
    if (pair->lehmer_rounds > 0)
        return false;
    limb *x = pair->x, *y = pair->y;
    size_t n = pair->n;
    struct couple top = top_bits(x, y, n);
    if (UNLIKELY(min_size(top.x, top.y) >> (LIMB_BITS - WIDEST_GAP) == 0 ||
                 (top.x ^ top.y) >> LOW_BITS == 0 || x[0] == 0))
        return false;

    *steps = steps_from_ends(top, (struct couple){x[0], y[0]}, following);
    limb spared = halvings_spared(following);
    if (UNLIKELY((steps->matrix.m00 | steps->matrix.m10) << spared == 0))
        return false;
    struct matrix m = steps->matrix = unswapped(*steps);
    struct matrix scaled = {m.m00 << spared, m.m01 << spared, m.m10 << spared, m.m11 << spared};
    bool positive = n >= pair->vectors_from && suits_vectors(scaled)
                        ? reduce_by_vectors(IN_MEMORY(scaled), x, y, n)
                        : reduce_by_matrix(scaled, x, y, n);
    if (UNLIKELY(!positive)) {
        undo_reduction(IN_MEMORY(m), x, y, n, pair->quotient);
        return false;
    }
    shorten(pair);
    swap_arrays_if(steps->flips & SWAPPED, &pair->x, &pair->y);
    return true;
}

struct round {
    enum { X_IS_ZERO, X_IS_Y, HALVINGS, SUBTRACTIONS, X_BY_Y, Y_BY_X } kind;
    union {
        size_t halvings; /* of x */
        struct subtractions subtractions;
        size_t quotient_limbs; /* of a division, which left its remainder in place */
    };
    bool swapped; /* at the end, because y was even */
};

/* Takes whichever suits the pair. Returns false, having done nothing, if y is the gcd. */
bool other_round(struct pair *pair, struct round *round);

/* For an odd d: -x times a square modulo d, and at most d. `spare` takes x.n limbs. */
limb negated_residue(struct number x, limb d, limb *spare, const struct gcd_means *means);

#endif
