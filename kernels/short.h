/* Scalar steps, for a few limbs or for a carry that soon stops. */
#ifndef DOTGMP_KERNELS_SHORT_H
#define DOTGMP_KERNELS_SHORT_H

#include "kernels/limb.h"

/* x += amount over n >= 0 limbs. Returns what is carried out. */
INLINE limb increase(limb *x, size_t n, limb amount)
{
    for (size_t i = 0; i < n && amount != 0; i++)
        amount = __builtin_add_overflow(x[i], amount, &x[i]);
    return amount;
}

/* x -= amount over n >= 0 limbs. Returns what is borrowed. */
INLINE limb decrease(limb *x, size_t n, limb amount)
{
    for (size_t i = 0; i < n && amount != 0; i++)
        amount = __builtin_sub_overflow(x[i], amount, &x[i]);
    return amount;
}

INLINE bool is_below(const limb *a, const limb *b, size_t n)
{
    while (n > 1 && a[n - 1] == b[n - 1])
        n--;
    return a[n - 1] < b[n - 1];
}

/* r = a * b. Returns the top limb. */
INLINE limb scalar_mul_1(limb *r, const limb *a, size_t n, limb b)
{
    limb carry = 0;
    for (size_t i = 0; i < n; i++) {
        double_limb product = (double_limb)a[i] * b + carry;
        r[i] = (limb)product;
        carry = (limb)(product >> LIMB_BITS);
    }
    return carry;
}

/* The quotient of two limbs by one, for high < d. */
INLINE limb divide_limb(limb high, limb low, limb d, limb *remainder)
{
    limb quotient;
    __asm__("div %4" : "=a"(quotient), "=d"(*remainder) : "0"(low), "1"(high), "r"(d) : "cc");
    return quotient;
}

/* Keeps the compiler from learning that x is a mask, and turning its use into a branch. */
INLINE limb opaque(limb x)
{
    __asm__("" : "+r"(x));
    return x;
}

/* 1 / x modulo 2^64. The first guess is right in 5 bits, and each Newton step doubles that. */
INLINE limb invert_odd_limb(limb x)
{
    limb inverse = (3 * x) ^ 2;
    for (unsigned bits = 5; bits < LIMB_BITS; bits *= 2)
        inverse *= 2 - x * inverse;
    return inverse;
}

/* A running sum of limb products: three limbs, so up to 2^64 of them. */
struct product_sum {
    limb low, middle, high;
};

INLINE void add_to_sum(struct product_sum *sum, limb low, limb middle)
{
    __asm__("add %3, %0\n\tadc %4, %1\n\tadc $0, %2"
            : "+&r"(sum->low), "+&r"(sum->middle), "+r"(sum->high)
            : "re"(low), "re"(middle)
            : "cc");
}

INLINE void add_product(struct product_sum *sum, limb a, const limb *b)
{
    limb low, high;
    __asm__("mulx %3, %0, %1" : "=r"(low), "=r"(high) : "d"(a), "m"(*b));
    bool empty = (sum->low | sum->middle | sum->high) == 0;
    if (__builtin_constant_p(empty) && empty)
        *sum = (struct product_sum){low, high, 0};
    else
        add_to_sum(sum, low, high);
}

INLINE void add_sums(struct product_sum *sum, struct product_sum other)
{
    __asm__("add %3, %0\n\tadc %4, %1\n\tadc %5, %2"
            : "+&r"(sum->low), "+&r"(sum->middle), "+r"(sum->high)
            : "re"(other.low), "re"(other.middle), "re"(other.high)
            : "cc");
}

/* Adds column k of a * b, for constant sizes and k. */
INLINE void add_column(struct product_sum *sum, const limb *a, size_t an, const limb *b, size_t bn,
                       size_t k)
{
    UNROLLED
    for (size_t j = 0; j < bn; j++)
        if (j <= k && k - j < an)
            add_product(sum, b[j], &a[k - j]);
}

/* Adds column k of the square of a, for constant n and k. */
INLINE void add_square_column(struct product_sum *sum, const limb *a, size_t n, size_t k)
{
    struct product_sum pairs = {0};
    UNROLLED
    for (size_t j = 0; j < n; j++)
        if (2 * j < k && k - j < n)
            add_product(&pairs, a[j], &a[k - j]);
    if (k % 2 == 0)
        add_product(sum, a[k / 2], &a[k / 2]);
    if (k > 0 && k < 2 * n - 2) {
        add_sums(sum, pairs);
        add_sums(sum, pairs);
    }
}

/* Takes the lowest limb out, and moves the others down. */
INLINE limb take_limb(struct product_sum *sum)
{
    limb low = sum->low;
    *sum = (struct product_sum){sum->middle, sum->high, 0};
    return low;
}

#endif
