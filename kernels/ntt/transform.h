/* Transforms modulo one prime, in place. Lengths count vectors, and are powers of two.
 *
 * A vector is eight consecutive coefficients of a polynomial. A transform splits block j, of
 * `length` vectors, down to blocks of `unit` vectors, and never looks inside a vector: the last
 * three levels are replaced by products modulo x^8 - w.
 *
 * Forward transforms take and leave residues below 11p. Inverse transforms take and leave residues
 * below 4p, and multiply them by length / unit. */
#ifndef DOTGMP_KERNELS_NTT_TRANSFORM_H
#define DOTGMP_KERNELS_NTT_TRANSFORM_H

#include "kernels/ntt/primes.h"

struct transform {
    const struct field *field;
    struct twiddles twiddles[2]; /* by direction */
    size_t unit;
};

/* Of the consecutive blocks j, j + 1, ... */
void ntt_forward(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks);
void ntt_inverse(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks);

/* Van der Hoeven's truncated transforms, whose cost follows `wanted` and not `length`. The counts
 * are multiples of the unit, and all `length` vectors are work space.
 *
 * Forward: from `filled` vectors of coefficients, the rest being zero, the first `wanted` vectors
 * of the transform. Inverse: from the first `wanted` > length / 2 of block 0, the coefficients of
 * a polynomial that has no more than that. */
void ntt_forward_truncated(const struct transform *t, vec *x, size_t length, size_t j,
                           size_t filled, size_t wanted);
void ntt_inverse_truncated(const struct transform *t, vec *x, size_t length, size_t wanted);

/* a[i] = a[i] * b[i] / 2^52 for the fully transformed blocks first + i. Both `first` and `count`
 * are multiples of 4, and b may be a. */
void ntt_multiply_leaves(const struct transform *t, vec *a, const vec *b, size_t first,
                         size_t count);

#endif
