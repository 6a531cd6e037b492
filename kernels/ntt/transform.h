/* Transforms modulo one prime. Lengths count vectors, and are powers of two.
 *
 * A vector is eight consecutive coefficients of a polynomial. A transform splits block j, of
 * `length` vectors, down to blocks of `unit` vectors, and never looks inside a vector: the last
 * three levels are replaced by products modulo x^8 - w.
 *
 * Forward transforms take and leave residues below 11p. Inverse transforms take and leave residues
 * below 4p, and multiply them by length / unit. */
#ifndef DOTGMP_KERNELS_NTT_TRANSFORM_H
#define DOTGMP_KERNELS_NTT_TRANSFORM_H

#include "kernels/ntt/lookahead.h"
#include "kernels/ntt/twiddles.h"

struct transform {
    const struct field *field;
    struct twiddles twiddles[2]; /* by direction */
    size_t unit;
    struct lookahead *lookahead; /* null, or else the unit is at least 8 */
    size_t next_row;             /* if not 0, leaves this many vectors further on are prefetched */
};

/* Levels go in pairs, and an odd one comes first. */
INLINE bool has_odd_levels(const struct transform *t, size_t length)
{
    return (bit_length(length) - bit_length(t->unit)) % 2 == 1;
}

/* Of the consecutive blocks j, j + 1, ..., in place. */
void ntt_forward(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks);
void ntt_inverse(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks);

/* a[i] = a[i] * b[i] / 2^52 for the fully transformed blocks first + i. Both `first` and `count`
 * are multiples of 4, and b may be a. */
void ntt_multiply_leaves(const struct transform *t, vec *a, const vec *b, size_t first,
                         size_t count);

/* Transforms the blocks of a, and of b if it is new, multiplies them, and transforms a back. The
 * unit is 1, and length >= 4. */
void ntt_multiply_blocks(const struct transform *t, vec *a, vec *b, bool b_is_new, size_t length,
                         size_t j, size_t blocks);

/* Van der Hoeven's truncated transforms of block 0, whose cost follows `wanted` > length / 2. The
 * counts are multiples of the unit, and all `length` >= 2 units are work space.
 *
 * Forward: from `filled` vectors of coefficients, the rest being zero, the first `wanted` vectors
 * of the transform. Inverse: from those, the coefficients of a polynomial that has no more than
 * `wanted` vectors, as residues below 16p. */
void ntt_forward_truncated(const struct transform *t, vec *x, size_t length, size_t filled,
                           size_t wanted);
void ntt_inverse_truncated(const struct transform *t, vec *x, size_t length, size_t wanted);

#endif
