/* Numbers with their lengths, and the small chores around a gcd. */
#ifndef DOTGMP_KERNELS_GCD_NUMBER_H
#define DOTGMP_KERNELS_GCD_NUMBER_H

#include "kernels/scalar.h"

#include <string.h>

/* The top limb is not 0, so the number 0 has no limbs. */
struct number {
    const limb *limbs;
    size_t n;
};

INLINE struct number trimmed(const limb *x, size_t n)
{
    while (n > 0 && x[n - 1] == 0)
        n--;
    return (struct number){x, n};
}

INLINE bool is_one(struct number x)
{
    return x.n == 1 && x.limbs[0] == 1;
}

INLINE bool are_equal(const limb *x, const limb *y, size_t n)
{
    while (n > 0 && x[n - 1] == y[n - 1])
        n--;
    return n == 0;
}

INLINE size_t unsigned_length(ptrdiff_t n)
{
    return (size_t)(n < 0 ? -n : n);
}

INLINE ptrdiff_t signed_length(size_t n, bool negative)
{
    return ((ptrdiff_t)n ^ -(ptrdiff_t)negative) + negative;
}

/* For a few limbs, a vector load would wait for the stores that made them. Here r may overlap x
 * from below. */
INLINE size_t put_number(limb *r, struct number x)
{
    enum { FEW_LIMBS = 16 };
    if (x.n > FEW_LIMBS)
        memmove(r, x.limbs, x.n * LIMB_BYTES);
    else
        for (size_t i = 0; i < x.n; i++)
            r[i] = opaque(x.limbs[i]);
    return x.n;
}

INLINE void put_zeros(limb *r, size_t from, size_t to)
{
    for (size_t i = from; i < to; i++)
        r[i] = opaque(0);
}

/* r = x - y over n limbs. */
INLINE void put_difference(limb *r, const limb *x, const limb *y, size_t n)
{
    limb borrow = 0;
    for (size_t i = 0; i < n; i++) {
        limb difference, first = __builtin_sub_overflow(x[i], y[i], &difference);
        borrow = first | __builtin_sub_overflow(difference, borrow, &r[i]);
    }
}

/* The top limb of (high, low) << shift, and the low limb of (high, low) >> shift, for shift < 64.
 */
INLINE limb top_limb(limb high, limb low, limb shift)
{
    return high << shift | low >> 1 >> (LIMB_BITS - 1 - shift);
}

INLINE limb bottom_limb(limb high, limb low, limb shift)
{
    return low >> shift | high << 1 << (LIMB_BITS - 1 - shift);
}

/* How often 2 divides x, which is not 0. */
INLINE size_t twos_in(const limb *x)
{
    if (LIKELY(x[0] != 0))
        return (size_t)__builtin_ctzll(x[0]);
    size_t i = 1;
    while (x[i] == 0)
        i++;
    return i * LIMB_BITS + (size_t)__builtin_ctzll(x[i]);
}

INLINE limb odd_part_modulo_limb(struct number x)
{
    size_t twos = twos_in(x.limbs), at = twos / LIMB_BITS;
    return bottom_limb(at + 1 < x.n ? x.limbs[at + 1] : 0, x.limbs[at], twos % LIMB_BITS);
}

/* r = x >> bits, for bits < 64 x.n. It writes x.n - bits / 64 limbs, and r may be x. */
INLINE struct number put_shifted_down(limb *r, struct number x, size_t bits)
{
    const limb *from = x.limbs + bits / LIMB_BITS;
    size_t last = x.n - 1 - bits / LIMB_BITS, shift = bits % LIMB_BITS;
    if (shift == 0)
        return (struct number){r, put_number(r, (struct number){from, last + 1})};
    for (size_t i = 0; i < last; i++)
        r[i] = opaque(bottom_limb(from[i + 1], from[i], shift));
    r[last] = from[last] >> shift;
    return (struct number){r, last + (r[last] != 0)};
}

/* r = x << bits, for x != 0. Returns its length, and writes no more. */
INLINE size_t put_shifted_up(limb *r, struct number x, size_t bits)
{
    size_t n = bits / LIMB_BITS, shift = bits % LIMB_BITS;
    limb below = 0;
    put_zeros(r, 0, n);
    if (shift == 0)
        return n + put_number(r + n, x);
    for (size_t i = 0; i < x.n; below = x.limbs[i++])
        r[n++] = top_limb(x.limbs[i], below, shift);
    if (top_limb(0, below, shift) != 0)
        r[n++] = top_limb(0, below, shift);
    return n;
}

#endif
