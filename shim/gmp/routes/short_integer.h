/* Integers of a limb or two. Their signs and lengths are as good as random in most programs, so
 * nothing here branches on them. A sign is a mask: all ones if negative, and otherwise 0. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_SHORT_INTEGER_H
#define DOTGMP_SHIM_GMP_ROUTES_SHORT_INTEGER_H

#include "kernels/gcd/word.h"
#include "shim/gmp/integer.h"

#include <stdlib.h>

INLINE limb sign_mask(long x)
{
    return (limb)(x >> (LIMB_BITS - 1));
}

INLINE int with_sign(size_t n, limb sign)
{
    return (int)((n ^ sign) - sign);
}

INLINE bool fits(mpz_in z, unsigned limbs)
{
    return (unsigned)z->size + limbs <= 2 * limbs;
}

/* The limbs of a zero are not read: a host that makes its own integers may give it none. */
INLINE limb low_limb(mpz_in z)
{
    static const limb ZERO = 0;
    const limb *source = z->limbs;
    __asm__("test %1, %1\n cmovz %2, %0" : "+r"(source) : "r"(z->size), "r"(&ZERO) : "cc");
    return *source;
}

INLINE struct wide times(limb a, limb b)
{
    return split_wide((double_limb)a * b);
}

INLINE bool has_room(mpz_in z, struct wide magnitude)
{
    return LIKELY((magnitude.high != 0) < z->room);
}

/* For a magnitude that z has room for. */
INLINE void store(mpz_out z, struct wide magnitude, limb sign)
{
    size_t last = opaque(magnitude.high != 0);
    z->limbs[last] = magnitude.high;
    z->limbs[0] = magnitude.low;
    z->size = with_sign(last + ((magnitude.low | magnitude.high) != 0), sign);
}

INLINE bool try_store(mpz_out z, struct wide magnitude, limb sign)
{
    if (!has_room(z, magnitude))
        return false;
    store(z, magnitude, sign);
    return true;
}

/* x + y + a carry, which is kept as a mask too. */
INLINE limb add_with_carry(limb x, limb y, limb *carry)
{
    __asm__("neg %1\n adc %2, %0\n sbb %1, %1" : "+r"(x), "+&r"(*carry) : "r"(y) : "cc");
    return x;
}

struct signed_sum {
    struct wide low;
    limb top, sign;
};

/* Where the signs differ, x - y is x + ~y + 1, and is negated if that does not carry. */
INLINE struct signed_sum signed_sum(struct wide x, limb x_sign, struct wide y, limb y_sign)
{
    limb subtracts = x_sign ^ y_sign, carry = subtracts;
    __asm__("neg %2\n adc %3, %0\n adc %4, %1\n sbb %2, %2"
            : "+&r"(x.low), "+&r"(x.high), "+&r"(carry)
            : "r"(y.low ^ subtracts), "r"(y.high ^ subtracts)
            : "cc");
    limb borrowed = subtracts & ~carry;
    __asm__("xor %2, %0\n xor %2, %1\n sub %2, %0\n sbb %2, %1"
            : "+&r"(x.low), "+&r"(x.high)
            : "r"(borrowed)
            : "cc");
    return (struct signed_sum){x, -(carry & ~subtracts), x_sign ^ borrowed};
}

/* For a sum that z has room for. */
INLINE void store_sum(mpz_out z, struct signed_sum sum)
{
    size_t second = opaque((sum.top | sum.low.high) != 0), last = second + sum.top;
    z->limbs[last] = sum.top;
    z->limbs[second] = sum.low.high;
    z->limbs[0] = sum.low.low;
    z->size = with_sign(last + ((last | sum.low.low) != 0), sum.sign);
}

#endif
