/* Applying a matrix to two long numbers, in one pass. The result r may be x. No column of it sums
 * to more than 2^64, so two products and a carry fit two limbs. */
#ifndef DOTGMP_KERNELS_GCD_PASSES_H
#define DOTGMP_KERNELS_GCD_PASSES_H

#include "kernels/gcd/matrix.h"

/* (r, y) = (p x + q flip(y), s y + t flip(x)) + carry for n >= 1 limbs, where flip is "not" or
 * nothing. The results are stored `at` bytes from r and y. */
/* clang-format off */
#define COMBINE(flip, at, p, q, s, t)                                                              \
    const limb factors[] = {opaque(p), opaque(q), opaque(s), opaque(t)};                           \
    limb x_low, x_high, y_low, y_high, low, source, i = -n;                                        \
    __asm__ volatile(                                                                              \
        ".p2align 5\n"                                                                             \
        "1: mov (%[x],%[i],8), %%rdx\n"                                                            \
        "mulx %[P], %[x_low], %[x_high]\n" flip "mulx %[T], %[y_low], %[y_high]\n"                 \
        "add %[x_carry], %[x_low]\n adc $0, %[x_high]\n"                                           \
        "add %[y_carry], %[y_low]\n adc $0, %[y_high]\n"                                           \
        "mov (%[y],%[i],8), %%rdx\n"                                                               \
        "mulx %[S], %[low], %[y_carry]\n add %[low], %[y_low]\n adc %[y_high], %[y_carry]\n" flip  \
        "mulx %[Q], %[low], %[x_carry]\n add %[low], %[x_low]\n adc %[x_high], %[x_carry]\n"       \
        "mov %[x_low], " at "(%[r],%[i],8)\n mov %[y_low], " at "(%[y],%[i],8)\n"                  \
        "inc %[i]\n jnz 1b"                                                                        \
        : [i] "+&r"(i), [x_carry] "+&r"(carry.x), [y_carry] "+&r"(carry.y), [x_low] "=&r"(x_low),  \
          [x_high] "=&r"(x_high), [y_low] "=&r"(y_low), [y_high] "=&r"(y_high), [low] "=&r"(low),  \
          "=&d"(source)                                                                            \
        : [r] "r"(r + n), [x] "r"(x + n), [y] "r"(y + n), [P] "m"(factors[0]),                     \
          [Q] "m"(factors[1]), [S] "m"(factors[2]), [T] "m"(factors[3])                            \
        : "cc", "memory")
/* clang-format on */

/* (r, y) = (m11 x - m01 y, m00 y - m10 x) modulo 2^(64 n), where -y is ~y + 1. */
INLINE void subtract_by_matrix(struct matrix m, limb *r, const limb *x, limb *y, size_t n)
{
    struct couple carry = {m.m01, m.m10};
    COMBINE("not %%rdx\n", "0", m.m11, m.m01, m.m00, m.m10);
}

/* The same in place and over 2^64, for n >= 2 and a division that is exact. Returns false if either
 * result is negative. */
INLINE bool reduce_by_matrix(struct matrix m, limb *x, limb *y, size_t n)
{
    struct couple carry = {high_half(m.m11, *x) - high_half(m.m01, *y) + m.m01,
                           high_half(m.m00, *y) - high_half(m.m10, *x) + m.m10};
    limb *r = ++x;
    y++;
    n--;
    COMBINE("not %%rdx\n", "-8", m.m11, m.m01, m.m00, m.m10);
    x[n - 1] = carry.x - m.m01;
    y[n - 1] = carry.y - m.m10;
    return carry.x >= m.m01 && carry.y >= m.m10;
}

/* (r, y) = the row (x, y) times the matrix, in n + 1 limbs. */
INLINE void multiply_by_matrix(struct matrix m, limb *r, const limb *x, limb *y, size_t n)
{
    struct couple carry = {0, 0};
    COMBINE("", "0", m.m00, m.m10, m.m11, m.m01);
    r[n] = carry.x;
    y[n] = carry.y;
}

#undef COMBINE

#endif
