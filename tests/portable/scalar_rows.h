/* The plain-C twin of the assembly in kernels/mul/scalar_rows.h, which says what each function
 * does. */
#ifndef DOTGMP_TESTS_PORTABLE_SCALAR_ROWS_H
#define DOTGMP_TESTS_PORTABLE_SCALAR_ROWS_H

#include "kernels/limb.h"

static __attribute__((noinline, unused)) void addmul_row(limb *x, const limb *a, size_t n, limb b)
{
    double_limb sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum = (sum >> LIMB_BITS) + (double_limb)a[i] * b + x[i];
        x[i] = (limb)sum;
    }
    x[n] = (limb)(sum >> LIMB_BITS);
}

static inline void mul_row(limb *x, const limb *a, size_t n, limb b)
{
    for (size_t i = 0; i < n; i++)
        x[i] = 0;
    addmul_row(x, a, n, b);
}

static inline void add_row(limb *x, const limb *a, size_t n)
{
    addmul_row(x, a, n, 1);
}

static inline void double_and_add_squares(limb *x, const limb *a, size_t n)
{
    double_limb sum = 0;
    for (size_t i = 0; i < 2 * n; i++) {
        limb half_of_square = (limb)((double_limb)a[i / 2] * a[i / 2] >> i % 2 * LIMB_BITS);
        sum = (sum >> LIMB_BITS) + x[i] + x[i] + half_of_square;
        x[i] = (limb)sum;
    }
}

static __attribute__((noinline, unused)) limb
stored_row(enum use use, limb *r, const limb *x, const limb *a, size_t n, limb b, limb carry)
{
    limb flip = use == SUBTRACT_PRODUCT ? LIMB_MAX : 0; /* x - y is ~(~x + y) */
    for (size_t i = 0; i < n; i++) {
        double_limb sum = (double_limb)a[i] * b + carry + (use == STORE_PRODUCT ? 0 : x[i] ^ flip);
        r[i] = (limb)sum ^ flip;
        carry = (limb)(sum >> LIMB_BITS);
    }
    return carry;
}

static inline void add_product(limb *sum, limb a, const limb *b)
{
    double_limb product = (double_limb)a * *b;
    double_limb total = product + sum[0] + ((double_limb)sum[1] << LIMB_BITS);
    sum[0] = (limb)total;
    sum[1] = (limb)(total >> LIMB_BITS);
    sum[2] += total < product;
}

#endif
