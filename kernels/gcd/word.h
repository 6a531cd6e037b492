/* The gcd of one or two limbs, by Stein's binary algorithm: replace two odd numbers by the smaller
 * and by the odd part of their difference. A step is a subtraction, a count of zeros and a shift,
 * and only the end of the loop is a branch. Long quotients are left to the divider. */
#ifndef DOTGMP_KERNELS_GCD_WORD_H
#define DOTGMP_KERNELS_GCD_WORD_H

#include "kernels/scalar.h"

/* A division costs as much as the binary steps that close a gap of this many bits. */
enum { DIVIDE_FROM_GAP = 8 };

/* For x != 0. Without -mbmi, clang would use bsf, which is microcoded on AMD. */
INLINE limb trailing_zeros(limb x)
{
    __asm__("tzcnt %0, %0" : "+r"(x) : : "cc");
    return x;
}

INLINE limb odd_part(limb x)
{
    return x >> trailing_zeros(x);
}

/* For odd a and b. It is right at any sizes, and quick when they are close. Compilers branch on
 * the comparison, or add moves. */
INLINE limb binary_gcd(limb a, limb b)
{
    limb difference, old_a, zeros;
    /* clang-format off */
    __asm__("jmp 2f\n .p2align 5\n"
            "1: tzcnt %[difference], %[zeros]\n"
            "mov %[a], %[old_a]\n"
            "sub %[b], %[a]\n"
            "cmovc %[difference], %[a]\n" /* |a - b| */
            "cmovc %[old_a], %[b]\n"      /* min(a, b) */
            "shrx %[zeros], %[a], %[a]\n"
            "2: mov %[b], %[difference]\n"
            "sub %[a], %[difference]\n"
            "jnz 1b"
            : [a] "+r"(a), [b] "+r"(b), [difference] "=&r"(difference), [old_a] "=&r"(old_a),
              [zeros] "=&r"(zeros) : : "cc");
    /* clang-format on */
    return a;
}

/* For odd a and b. */
INLINE limb gcd_of_odd_limbs(limb a, limb b)
{
    limb larger = a > b ? a : b, smaller = a > b ? b : a;
    if (larger >> DIVIDE_FROM_GAP >= smaller) {
        divide_limb(0, larger, smaller, &larger);
        if (larger == 0)
            return smaller;
        larger = odd_part(larger);
    }
    return binary_gcd(larger, smaller);
}

/* For any a and b, with gcd(a, 0) = a. */
INLINE limb gcd_of_limbs(limb a, limb b)
{
    if (a == 0 || b == 0)
        return a | b;
    return gcd_of_odd_limbs(odd_part(a), odd_part(b)) << trailing_zeros(a | b);
}

/* Two limbs. Compilers spill a double_limb, and branch on comparing it. */
struct wide {
    limb low, high;
};

INLINE struct wide split_wide(double_limb x)
{
    return (struct wide){(limb)x, (limb)(x >> LIMB_BITS)};
}

INLINE double_limb join_wide(struct wide x)
{
    return (double_limb)x.high << LIMB_BITS | x.low;
}

/* For x != 0. */
INLINE limb wide_trailing_zeros(struct wide x)
{
    return LIKELY(x.low != 0) ? trailing_zeros(x.low) : LIMB_BITS + trailing_zeros(x.high);
}

/* For d != 0. */
INLINE limb wide_remainder(struct wide x, limb d)
{
    limb remainder = x.high;
    if (remainder >= d)
        divide_limb(0, remainder, d, &remainder);
    divide_limb(remainder, x.low, d, &remainder);
    return remainder;
}

/* Binary steps on odd a and b, until both fit a limb or their low limbs are equal. A caller may add
 * instructions before each subtraction and after it, and operands for them. */
/* clang-format off */
#define WIDE_BINARY_STEPS(a, b, before, after, ...)                                                \
    limb low, high, old_low, old_high, zeros;                                                      \
    __asm__(".p2align 5\n"                                                                         \
            "1: mov %[bl], %[low]\n sub %[al], %[low]\n jz 2f\n"                                   \
            "mov %[bh], %[high]\n sbb %[ah], %[high]\n"                                            \
            "tzcnt %[low], %[zeros]\n" before                                                      \
            "mov %[al], %[old_low]\n mov %[ah], %[old_high]\n"                                     \
            "sub %[bl], %[al]\n sbb %[bh], %[ah]\n"                                                \
            "cmovc %[low], %[al]\n cmovc %[high], %[ah]\n"               /* |a - b| */             \
            "cmovc %[old_low], %[bl]\n cmovc %[old_high], %[bh]\n" after /* min(a, b) */           \
            "shrx %[zeros], %[al], %[al]\n shrx %[zeros], %[ah], %[high]\n neg %[zeros]\n"         \
            "shlx %[zeros], %[ah], %[low]\n or %[low], %[al]\n mov %[high], %[ah]\n"               \
            "or %[bh], %[high]\n jnz 1b\n"                                                         \
            "2:"                                                                                   \
            : [al] "+r"((a).low), [ah] "+r"((a).high), [bl] "+r"((b).low), [bh] "+r"((b).high),    \
              [low] "=&r"(low), [high] "=&r"(high), [old_low] "=&r"(old_low),                      \
              [old_high] "=&r"(old_high), [zeros] "=&r"(zeros) __VA_ARGS__ : : "cc")
/* clang-format on */

/* For odd a and b. */
INLINE struct wide gcd_of_odd_wides(struct wide a, struct wide b)
{
    if (a.high != 0 && b.high != 0) {
        WIDE_BINARY_STEPS(a, b, "", "", );
        if (LIKELY((a.high | b.high) == 0))
            return (struct wide){binary_gcd(a.low, b.low), 0};
        if (a.high == b.high)
            return a;
        a = (struct wide){odd_part(a.high > b.high ? a.high - b.high : b.high - a.high), 0};
    }
    limb d = a.high == 0 ? a.low : b.low, rest = wide_remainder(a.high == 0 ? b : a, d);
    return (struct wide){rest == 0 ? d : gcd_of_odd_limbs(odd_part(rest), d), 0};
}

/* For any a and b, with gcd(a, 0) = a. */
INLINE double_limb gcd_of_double_limbs(double_limb a, double_limb b)
{
    if (a == 0 || b == 0)
        return a | b;
    limb a_zeros = wide_trailing_zeros(split_wide(a)), b_zeros = wide_trailing_zeros(split_wide(b));
    struct wide odd = gcd_of_odd_wides(split_wide(a >> a_zeros), split_wide(b >> b_zeros));
    return join_wide(odd) << min_size(a_zeros, b_zeros);
}

#endif
