/* The Jacobi symbol (x / y), followed through the steps of the gcd. */
#include "kernels/gcd/gcd.h"

#include "kernels/gcd/pair.h"

INLINE int symbol_of(limb flips)
{
    return 1 - (int)(flips & NEGATED);
}

/* NEGATED if (x / y) = -(y / x'), where x' is the odd part of x. */
INLINE limb flips_for_inverting(struct number x, limb y)
{
    return flips_for_twos(twos_in(x.limbs), y) ^ (odd_part_modulo_limb(x) & y & NEGATED);
}

INLINE int finish(limb x, limb y, limb flips)
{
    if (x >> DIVIDE_FROM_GAP >= y)
        divide_limb(0, x, y, &x);
    if (x != 0 && y >> DIVIDE_FROM_GAP >= x) {
        flips ^= flips_for_inverting((struct number){&x, 1}, y);
        limb odd = odd_part(x);
        x = y % odd;
        y = odd;
    }
    if (x == 0)
        return y == 1 ? symbol_of(flips) : 0;
    limb zeros = trailing_zeros(x), halved = 0, difference, old, flipped;
    /* clang-format off */
    __asm__(".p2align 5\n"
            "1: shrx %[zeros], %[x], %[x]\n" PREPARE_SYMBOL TAKE_DIFFERENCE FLIP_SYMBOL "jnz 1b"
            : [x] "+r"(x), [y] "+r"(y), [flips] "+r"(flips), [halved] "+r"(halved),
              [zeros] "+r"(zeros), [difference] "=&r"(difference), [old] "=&r"(old),
              [flipped] "=&r"(flipped) : : "cc");
    /* clang-format on */
    return y == 1 ? symbol_of(flips ^ flips_for_twos(1, halved)) : 0;
}

int jacobi_of_limbs(limb a, limb odd_b)
{
    return finish(a, odd_b, 0);
}

/* Taking a multiple of x from y keeps (y / x'). So invert the symbol before that, and again after,
 * unless x has become the new y. False if x was 0. */
INLINE bool follow_division(struct pair *pair, limb *flips)
{
    limb old_y = pair->y[0];
    const limb *x = pair->x;
    struct division_step step = division_round(pair);
    if (step.of_y)
        *flips ^= flips_for_inverting((struct number){x, pair->n}, old_y) ^
                  (step.swapped ? 0 : flips_for_inverting((struct number){x, pair->n}, pair->y[0]));
    return step.qn != 0;
}

/* (a / b'), where b' is the odd part of b, times the symbol of `flips`. */
INLINE int over_odd_part(struct number a, struct number b, limb flips,
                         const struct gcd_means *means)
{
    if (b.n == 1) { /* 2^64 is a square, so Hensel's remainder stands for -a. */
        limb odd = odd_part(b.limbs[0]);
        return finish(hensel_remainder(a.limbs, a.n, odd), odd, flips ^ odd);
    }
    size_t twos = twos_in(b.limbs);
    a = first_remainder(a, b, means);
    a.n += a.n == 0;
    struct pair pair = make_pair(a, 0, b, twos, gcd_room(b.n), means);
    while (pair.n > 1) {
        struct steps steps;
        if (LIKELY(binary_round(&pair, &steps, SYMBOL)))
            flips ^= steps.flips;
        else if (!follow_division(&pair, &flips))
            return 0;
    }
    return finish(pair.x[0], pair.y[0], flips);
}

/* Each 2 in b counts (2 / a). So with a' and b' the odd parts, (a / b) is (b / a') by reciprocity,
 * and (2 / b) for each 2 in a. */
int kronecker(struct number a, struct number b, const struct gcd_means *means)
{
    if (((a.limbs[0] | b.limbs[0]) & 1) == 0)
        return 0;
    bool inverts = a.n < b.n;
    limb flips = inverts ? flips_for_inverting(a, odd_part_modulo_limb(b))
                         : flips_for_twos(twos_in(b.limbs), a.limbs[0]);
    return over_odd_part(inverts ? b : a, inverts ? a : b, flips, means);
}
