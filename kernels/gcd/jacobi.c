/* The Jacobi symbol (x / y), followed through the rounds of the gcd. */
#include "kernels/gcd/gcd.h"

#include "kernels/gcd/limbs.h"
#include "kernels/gcd/pair.h"

/* Lehmer's steps need no law of reciprocity, thanks to the Dedekind sum s(A, B). Let steps with the
 * matrix M and the balance e take coprime A and B to (1, 1). The formula of Barkan, Hickerson and
 * Knuth, and for odd B a congruence of Dedekind's, say that
 *
 *     12 B s(A, B) = A + m11 + B (e - 2) = B + 1 - 2 (A / B)    modulo 8.               (1)
 *
 * This gives (A / B) for steps that have reached a and b, supposing that (a / b) = 1, or for even b
 * that (b / a) = 1. The rest of the way has some matrix N and balance f, with n11 a - n01 b = 1.
 * The second column of N may move by a multiple of (a, b) if f moves against it, for neither (1)
 * for (a, b) nor (1) for (A, B) sees that. An odd number is its own inverse modulo 8, so for odd b
 * take n11 = 0 and n01 = -b, and (1) gives f. For even b take n11 = a and n01 = 0, and use (1) for
 * (b, a), whose m11 is n00 = a - n01 and whose balance is -f. */
INLINE limb flips_for_subtractions(struct couple before, struct subtractions steps,
                                   struct couple after, bool swapped)
{
    limb shared = -after.y * (1 + after.x);
    struct couple rest = choose(swapped, (struct couple){after.y * steps.matrix.m11, -shared - 2},
                                (struct couple){-after.y * steps.matrix.m10, shared + 3});
    limb twice = (before.y + 1 - before.x - rest.x - before.y * (steps.balance + rest.y - 2)) % 8;
    CHECK(twice == 2 || twice == 6);
    return twice / 2 & NEGATED;
}

/* Taking a multiple of x from y keeps (y / x'). So invert the symbol before that, and again after,
 * unless x has become the new y. */
INLINE limb flips_for_round(struct couple before, const struct round *round,
                            const struct pair *pair)
{
    struct couple after = {pair->x[0], pair->y[0]};
    struct number divisor = {round->swapped ? pair->y : pair->x, pair->n};
    switch (round->kind) {
    case HALVINGS:
        return flips_for_twos(round->halvings, after.y);
    case SUBTRACTIONS:
        return flips_for_subtractions(before, round->subtractions, after, round->swapped);
    case Y_BY_X:
        return flips_for_inverting(divisor, before.y) ^
               (round->swapped ? 0 : flips_for_inverting(divisor, after.y));
    default:
        return 0;
    }
}

/* For a pair of two limbs each, where x has a low limb and the plain steps beat a round. They
 * follow the symbol as in steps.h. Returns the flips. */
INLINE limb wide_round(struct pair *pair)
{
    limb twos = trailing_zeros(pair->x[0]), flips = flips_for_twos(twos, pair->y[0]);
    limb halved = 0, flipped;
    struct wide x = {bottom_limb(pair->x[1], pair->x[0], twos), pair->x[1] >> twos};
    struct wide y = {pair->y[0], pair->y[1]};
    /* clang-format off */
    WIDE_BINARY_STEPS(x, y,
        "mov %[bl], %[flipped]\n and %[al], %[flipped]\n xor %[flips], %[flipped]\n",
        FLIP_SYMBOL "mov %[bl], %[flipped]\n xor %[halved], %[flipped]\n"
        "test $1, %b[zeros]\n cmovnz %[flipped], %[halved]\n",
        , [flips] "+r"(flips), [halved] "+r"(halved), [flipped] "=&r"(flipped));
    /* clang-format on */
    pair->x[0] = x.low;
    pair->x[1] = x.high;
    pair->y[0] = y.low;
    pair->y[1] = y.high;
    pair->n -= (x.high | y.high) == 0;
    return flips ^ flips_for_twos(1, halved);
}

/* (x / y) for one limb x, and an odd y of two or more. */
INLINE long symbol_of_limb(limb x, struct number y, limb flips, limb *spare,
                           const struct gcd_means *means)
{
    if (x == 0)
        return 0;
    limb d = odd_part(x);
    flips ^= flips_for_inverting((struct number){&x, 1}, y.limbs[0]);
    return jacobi_of_limbs(negated_residue(y, d, spare, means), d, flips ^ d);
}

long jacobi(struct number a, struct number b, limb flips, const struct gcd_means *means)
{
    a = first_remainder(a, b, means);
    a.n += a.n == 0;
    if (a.n == 1 && b.n > 1 && b.limbs[0] % 2 == 1)
        return symbol_of_limb(a.limbs[0], b, flips, means->scratch + gcd_room(b.n), means);
    struct pair pair = make_pair(a, 0, b, twos_in(b.limbs), gcd_room(b.n), means);
    while (pair.n > 1) {
        if (pair.n == 2 && pair.x[0] != 0 && pair.x[0] != pair.y[0] && pair.x[1] != 0 &&
            pair.y[1] != 0) {
            flips ^= wide_round(&pair);
            continue;
        }
        struct steps steps;
        if (LIKELY(binary_round(&pair, &steps, SYMBOL))) {
            flips ^= steps.flips;
            continue;
        }
        struct couple before = {pair.x[0], pair.y[0]};
        struct number x = trimmed(pair.x, pair.n), y = trimmed(pair.y, pair.n);
        if (x.n <= 1)
            return symbol_of_limb(before.x, y, flips, pair.quotient, means);
        if (y.n == 1)
            return jacobi_of_limbs(negated_residue(x, before.y, pair.quotient, means), before.y,
                                   flips ^ before.y);
        struct round round;
        if (!other_round(&pair, &round))
            return 0;
        flips ^= flips_for_round(before, &round, &pair);
    }
    return jacobi_of_limbs(pair.x[0], pair.y[0], flips);
}
