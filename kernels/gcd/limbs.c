#include "kernels/gcd/limbs.h"

#include "kernels/gcd/number.h"
#include "kernels/gcd/steps.h"

size_t gcd_of_two_limbs(limb *g, const limb *a, const limb *b)
{
    struct wide result = split_wide(gcd_of_double_limbs(join_wide((struct wide){a[0], a[1]}),
                                                        join_wide((struct wide){b[0], b[1]})));
    g[0] = result.low;
    if (result.high == 0)
        return 1;
    g[1] = result.high;
    return 2;
}

/* u / 2^64 modulo an odd m, for u < 2^64 m. */
INLINE limb reduce_limb(struct wide u, limb m, limb inverse)
{
    limb taken = high_half(u.low * inverse, m);
    return u.high - taken + (m & -(limb)(u.high < taken));
}

/* The method of extended.c, for x != 0 and an odd y. Here they end equal, so v is yet to gain u.
 * There are under 128 halvings. */
INLINE struct bezout binary_bezout(limb x, limb y)
{
    limb u = 0, v = 1, swaps = 0, first_x = x, y_inverse = invert_odd_limb(y);
    limb halvings = trailing_zeros(x), zeros, difference, old;
    x >>= halvings;
    /* clang-format off */
    __asm__("cmp %[x], %[y]\n je 2f\n .p2align 5\n"
            "1:" SUBTRACT_SMALLER COUNT_SWAP HALVE "add %[zeros], %[k]\n cmp %[x], %[y]\n jne 1b\n"
            "2:"
            : [x] "+r"(x), [y] "+r"(y), [p] "+r"(u), [q] "+r"(v), [flips] "+r"(swaps),
              [k] "+r"(halvings), [zeros] "=&r"(zeros), [difference] "=&r"(difference),
              [old] "=&r"(old) : : "cc");
    /* clang-format on */
    v += u;
    limb inverse = y_inverse * y, shift = halvings % LIMB_BITS;
    limb s = reduce_limb((struct wide){u << 1 << (LIMB_BITS - 1 - shift), u >> shift}, v, inverse);
    s ^= (s ^ reduce_limb((struct wide){s, 0}, v, inverse)) & -(halvings / LIMB_BITS);
    s -= v & -(limb)(s > v / 2);
    s *= 2 * (swaps & SWAPPED) - 1;
    return (struct bezout){y, (int64_t)s, (int64_t)((y - s * first_x) * y_inverse)};
}

/* The least cofactors are Euclid's. So his algorithm can go first: for one step, and then for as
 * long as the numbers are tiny or a long quotient is near. */
struct bezout extended_gcd_of_limbs(limb a, limb b)
{
    struct couple pair = swap_if(a < b, (struct couple){a, b});
    struct couple s = {a >= b, a < b}, t = {s.y, s.x};
    do {
        if (pair.y == 0)
            return (struct bezout){pair.x, (int64_t)s.x, (int64_t)t.x};
        limb rest = 0, q = divide_limb(0, pair.x, pair.y, &rest);
        pair = (struct couple){pair.y, rest};
        s = (struct couple){s.y, s.x - q * s.y};
        t = (struct couple){t.y, t.x - q * t.y};
    } while (min_size(pair.y, pair.x - pair.y) <= (pair.x >> DIVIDE_FROM_GAP | 15));

    limb twos = trailing_zeros(pair.x | pair.y), y_is_even = ~(pair.y >> twos) & 1;
    pair = swap_if(y_is_even, pair);
    s = swap_if(y_is_even, s);
    t = swap_if(y_is_even, t);
    struct bezout last = binary_bezout(pair.x >> twos, pair.y >> twos);
    return (struct bezout){last.gcd << twos, (int64_t)((limb)last.s * s.x + (limb)last.t * s.y),
                           (int64_t)((limb)last.s * t.x + (limb)last.t * t.y)};
}

long jacobi_of_limbs(limb x, limb y, limb flips)
{
    if (x >> DIVIDE_FROM_GAP >= y)
        divide_limb(0, x, y, &x);
    if (x == 0 || x == y)
        return y == 1 ? symbol_of(flips) : 0;
    limb zeros = trailing_zeros(x), halved = 0, difference, old, flipped;
    if (y >> DIVIDE_FROM_GAP >= x >> zeros) {
        limb odd = x >> zeros;
        flips ^= flips_for_twos(zeros, y) ^ (odd & y);
        if (odd == 1)
            return symbol_of(flips);
        divide_limb(0, y, odd, &x);
        if (x == 0)
            return 0;
        y = odd;
        zeros = trailing_zeros(x);
    }
    /* clang-format off */
    __asm__(".p2align 5\n"
            "1: shrx %[zeros], %[x], %[x]\n" PREPARE_SYMBOL TAKE_DIFFERENCE FLIP_SYMBOL "jnz 1b"
            : [x] "+r"(x), [y] "+r"(y), [flips] "+r"(flips), [halved] "+r"(halved),
              [zeros] "+r"(zeros), [difference] "=&r"(difference), [old] "=&r"(old),
              [flipped] "=&r"(flipped) : : "cc");
    /* clang-format on */
    return symbol_of(flips ^ flips_for_twos(1, halved)) & -(y == 1);
}
