/* Steps that the scalar divisions share. B is 2^64. */
#ifndef DOTGMP_KERNELS_DIVISION_STEPS_H
#define DOTGMP_KERNELS_DIVISION_STEPS_H

#include "kernels/mul/scalar_rows.h"

INLINE unsigned leading_zeros(limb x)
{
    return (unsigned)__builtin_clzll(x);
}

INLINE unsigned trailing_zeros(limb x)
{
    return (unsigned)__builtin_ctzll(x);
}

/* The top limb of (high, low) << shift, for shift < 64. */
INLINE limb shifted_up(limb high, limb low, unsigned shift)
{
    return high << shift | low >> 1 >> (~shift % LIMB_BITS);
}

/* The low limb of (high, low) >> shift. */
INLINE limb shifted_down(limb high, limb low, unsigned shift)
{
    return low >> shift | high << 1 << (~shift % LIMB_BITS);
}

struct pair {
    limb low, high;
};

/* Given a double_limb, compilers pass its halves through memory. */
INLINE struct pair product_of(limb a, limb b)
{
#ifdef DOTGMP_PORTABLE
    return (struct pair){a * b, high_half(a, b)};
#else
    struct pair product;
    __asm__("mulx %3, %0, %1" : "=r"(product.low), "=r"(product.high) : "d"(a), "rm"(b));
    return product;
#endif
}

/* Modulo B^2. */
INLINE struct pair pair_sum(struct pair x, limb high, limb low)
{
    __asm__("add %3, %0\n adc %2, %1" : "+&r"(x.low), "+r"(x.high) : "re"(high), "rme"(low) : "cc");
    return x;
}

INLINE struct pair pair_difference(struct pair x, limb high, limb low)
{
    __asm__("sub %3, %0\n sbb %2, %1" : "+&r"(x.low), "+r"(x.high) : "re"(high), "re"(low) : "cc");
    return x;
}

/* x < y ? if_below : otherwise, with no branch to mispredict. */
INLINE limb choose_below(limb x, limb y, limb if_below, limb otherwise)
{
    __asm__("cmp %2, %1\n cmovb %3, %0" : "+r"(otherwise) : "r"(x), "r"(y), "r"(if_below) : "cc");
    return otherwise;
}

/* 1 / x modulo B, for odd x. If x y = 1 - e, then x y (1 + e) = 1 - e^2. The two products of a
 * round are independent, so this takes half as long as Newton's form. */
INLINE limb inverse_modulo_limb(limb x)
{
    limb inverse = (3 * x) ^ 2, error = 1 - x * inverse;
    UNROLLED
    for (unsigned bits = 5; bits < LIMB_BITS; bits *= 2) {
        inverse *= 1 + error;
        error *= error;
    }
    return inverse;
}

/* sum[0..2] += a[i] * b[-i] for each i < n. The product of a[0] is added last. */
INLINE void add_column(limb *sum, const limb *a, const limb *b, size_t n)
{
    enum { RUN = 16 };
    for (; UNLIKELY(n > RUN); n -= RUN / 2) {
        UNROLLED
        for (size_t i = 1; i <= RUN / 2; i++)
            add_product(sum, (a + n)[-(ptrdiff_t)i], b - n + i);
    }
    /* clang-format off */
#define TERM(i) case (i) + 1: add_product(sum, a[i], b - (i)); __attribute__((fallthrough));
    switch (n) {
    TERM(15) TERM(14) TERM(13) TERM(12) TERM(11) TERM(10) TERM(9) TERM(8)
    TERM(7) TERM(6) TERM(5) TERM(4) TERM(3) TERM(2) TERM(1) TERM(0)
    default: break;
    }
#undef TERM
    /* clang-format on */
}

#endif
