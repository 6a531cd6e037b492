/* Two gcds of one limb at once. A binary step mostly waits for the one before it, so a second
 * chain beside it is nearly free. */
#ifndef DOTGMP_KERNELS_GCD_TWO_WORDS_H
#define DOTGMP_KERNELS_GCD_TWO_WORDS_H

#include "kernels/gcd/word.h"

struct word_gcd {
    limb a, b, twos;
};

/* For x, y != 0. One division closes any gap between them, with no branch. */
INLINE struct word_gcd begin_word_gcd(limb x, limb y)
{
    limb odd_x = odd_part(x), odd_y = odd_part(y), smaller = min_size(odd_x, odd_y), rest = 0;
    divide_limb(0, odd_x ^ odd_y ^ opaque(smaller), smaller, &rest);
    return (struct word_gcd){rest >> trailing_zeros(rest) % LIMB_BITS, smaller,
                             trailing_zeros(x | y)};
}

/* The step of binary_gcd(). It takes (g, g) to (0, g), that to (g, 0), and there it stays. */
INLINE void step_word_gcd(struct word_gcd *state)
{
    limb difference = state->b - state->a, old_a = state->a, zeros;
    __asm__("tzcnt %[difference], %[zeros]\n sub %[b], %[a]\n"
            "cmovc %[difference], %[a]\n cmovc %[old_a], %[b]\n shrx %[zeros], %[a], %[a]"
            : [a] "+&r"(state->a), [b] "+&r"(state->b), [zeros] "=&r"(zeros)
            : [difference] "r"(difference), [old_a] "r"(old_a)
            : "cc");
}

/* gcd(x1, y1) and gcd(x2, y2), of numbers that are not 0. */
INLINE void two_gcds(limb *gcd1, limb x1, limb y1, limb *gcd2, limb x2, limb y2)
{
    struct word_gcd first = begin_word_gcd(x1, y1), second = begin_word_gcd(x2, y2);
    do {
        step_word_gcd(&first);
        step_word_gcd(&second);
    } while ((first.b | second.b) != 0);
    *gcd1 = first.a << first.twos;
    *gcd2 = second.a << second.twos;
}

#endif
