/* Scalar sums and differences of a few dozen limbs at most. The result may be either operand. */
#ifndef DOTGMP_KERNELS_LINEAR_CARRY_CHAIN_H
#define DOTGMP_KERNELS_LINEAR_CARRY_CHAIN_H

#include "kernels/scalar.h"

#include <string.h>

/* The odd limbs one at a time, the others by fours. `inc`,
 * `dec` and `lea` leave the carry alone. */
/* clang-format off */
#define CHAIN_STEP(OP, at)                                                                         \
    "mov " at "(%[x],%[i],8), %[word]\n" OP " " at "(%[y],%[i],8), %[word]\n"                      \
    "mov %[word], " at "(%[r],%[i],8)\n"
#define CARRY_CHAIN(OP)                                                                            \
    __asm__ volatile("and $3, %k[count]\n jz 2f\n"                                                 \
                     "1:" CHAIN_STEP(OP, "") "inc %[i]\n dec %[count]\n jnz 1b\n"                  \
                     "2: dec %[fours]\n js 4f\n"                                                   \
                     "3:" CHAIN_STEP(OP, "") CHAIN_STEP(OP, "8") CHAIN_STEP(OP, "16")              \
                     CHAIN_STEP(OP, "24") "lea 4(%[i]), %[i]\n dec %[fours]\n jns 3b\n"            \
                     "4: adc $0, %[count]"                                                         \
                     : [count] "+&r"(count), [fours] "+&r"(fours), [i] "+&r"(i), [word] "=&r"(word)\
                     : [r] "r"(r), [x] "r"(x), [y] "r"(y) : "cc", "memory")
/* clang-format on */

/* r = x + y or x - y, for xn >= yn >= 1. Returns the carry or the borrow. */
INLINE limb carry_chain(bool subtracts, limb *r, const limb *x, size_t xn, const limb *y, size_t yn)
{
    size_t count = yn, fours = yn / 4, i = 0, word;
    if (subtracts)
        CARRY_CHAIN("sbb");
    else
        CARRY_CHAIN("adc");
    limb carry = count;
    if (i == xn)
        return carry;
    do
        carry = (limb)(subtracts ? __builtin_sub_overflow(x[i], carry, &r[i])
                                 : __builtin_add_overflow(x[i], carry, &r[i]));
    while (++i < xn && UNLIKELY(carry != 0));
    if (r == x || i == xn)
        return carry;
    for (; i + 2 < xn; i = opaque(i + 2))
        memmove(r + i, x + i, 2 * LIMB_BYTES);
    r[i] = x[i];
    r[xn - 1] = x[xn - 1];
    return 0;
}

#endif
