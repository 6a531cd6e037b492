/* Scalar steps, for a few limbs or for a carry that soon stops. */
#ifndef DOTGMP_KERNELS_SCALAR_H
#define DOTGMP_KERNELS_SCALAR_H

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

/* The top limb of a * b. */
INLINE limb high_half(limb a, limb b)
{
    return (limb)((double_limb)a * b >> LIMB_BITS);
}

/* The same, with the low limb too. Compilers spill a double_limb when registers are short. */
INLINE limb multiply_limbs(limb *low, limb a, limb b)
{
    limb high;
    __asm__("mul %3" : "=a"(*low), "=d"(high) : "0"(a), "r"(b) : "cc");
    return high;
}

/* The quotient of two limbs by one, for high < d. */
INLINE limb divide_limb(limb high, limb low, limb d, limb *remainder)
{
    limb quotient;
    __asm__("div %4" : "=a"(quotient), "=d"(*remainder) : "0"(low), "1"(high), "r"(d) : "cc");
    return quotient;
}

/* x[0..1] += (high, low). Compilers spill a double_limb when registers are short. */
INLINE void add_pair(limb *x, limb high, limb low)
{
    __asm__("add %3, %0\n adc %2, %1" : "+&r"(x[0]), "+r"(x[1]) : "re"(high), "re"(low) : "cc");
}

/* Hides what x is from the compiler, which could otherwise turn a mask into a branch. */
INLINE limb opaque(limb x)
{
    __asm__("" : "+r"(x));
    return x;
}

/* 1 or 0, with no branch. */
INLINE limb is_nonzero(limb x)
{
    return opaque(opaque(x | -x) >> (LIMB_BITS - 1));
}

/* is_below() as 1 or 0, with no branch on a value. */
INLINE limb is_below_secretly(const limb *a, const limb *b, size_t n)
{
    limb word, borrow = 0;
    ptrdiff_t i = -(ptrdiff_t)n;
    __asm__("clc\n 1: mov (%[a], %[i], 8), %[word]\n sbb (%[b], %[i], 8), %[word]\n"
            "inc %[i]\n jnz 1b\n adc $0, %[borrow]"
            : [word] "=&r"(word), [borrow] "+&r"(borrow), [i] "+&r"(i)
            : [a] "r"(a + n), [b] "r"(b + n)
            : "cc", "memory");
    return borrow;
}

/* 1 / x modulo 2^64, from a first guess that is right in 5 bits. If x y = 1 - e, then
 * x y (1 + e) = 1 - e^2. The two products of a round are independent, as Newton's are not. */
INLINE limb invert_odd_limb(limb x)
{
    limb inverse = (3 * x) ^ 2, error = 1 - x * inverse;
    UNROLLED
    for (unsigned bits = 5; bits < LIMB_BITS; bits *= 2) {
        inverse *= 1 + error;
        error *= error;
    }
    return inverse;
}

/* The next limb of -1 / m, given the lowest. */
INLINE limb extend_inverse(limb lowest, const limb *m)
{
    return lowest * (1 + m[1] * lowest + high_half(m[0], lowest));
}

#endif
