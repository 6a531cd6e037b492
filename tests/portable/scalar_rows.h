/* The plain-C twin of the assembly in kernels/mul/scalar_rows.h, which says what each function
 * does. */
#ifndef DOTGMP_TESTS_PORTABLE_SCALAR_ROWS_H
#define DOTGMP_TESTS_PORTABLE_SCALAR_ROWS_H

#include "kernels/scalar.h"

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

#define add_short_row add_row

static __attribute__((noinline, unused)) void shifting_row(limb *x, const limb *a, size_t n, limb b)
{
    limb carry = x[0];
    for (size_t i = 0; i < n; i++) {
        double_limb sum = (double_limb)a[i] * b + x[i + 1] + carry;
        x[i] = (limb)sum;
        carry = (limb)(sum >> LIMB_BITS);
    }
    x[n] = carry;
}

static inline limb add_row_carrying(limb *x, const limb *a, size_t n, limb carry)
{
    for (size_t i = 0; i < n; i++) {
        double_limb sum = (double_limb)x[i] + a[i] + carry;
        x[i] = (limb)sum;
        carry = (limb)(sum >> LIMB_BITS);
    }
    return carry;
}

static inline void add_row_if(limb *x, const limb *a, size_t n, limb wanted)
{
    limb terms[ROW_LIMBS], all = -is_nonzero(wanted);
    for (size_t i = 0; i < n; i++)
        terms[i] = a[i] & all;
    add_row_carrying(x, terms, n, 0);
}

static inline void double_and_add_squares(limb *x, const limb *a, size_t n, limb *carry)
{
    double_limb sum = (double_limb)(carry != NULL ? *carry : 0) << LIMB_BITS;
    for (size_t i = 0; i < 2 * n; i++) {
        limb half_of_square = (limb)((double_limb)a[i / 2] * a[i / 2] >> i % 2 * LIMB_BITS);
        sum = (sum >> LIMB_BITS) + x[i] + x[i] + half_of_square;
        x[i] = (limb)sum;
    }
    if (carry != NULL)
        *carry = (limb)(sum >> LIMB_BITS);
}

static inline void finish_square(limb *x, const limb *a, size_t n)
{
    x[0] = x[2 * n - 1] = 0;
    double_and_add_squares(x, a, n, NULL);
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
