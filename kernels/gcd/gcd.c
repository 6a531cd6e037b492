/* Rounds of binary steps down to two limbs, and the plain binary algorithm from there. */
#include "kernels/gcd/gcd.h"

#include "kernels/gcd/pair.h"

limb gcd_with_limb(const limb *a, size_t n, limb b)
{
    if (n == 1)
        return gcd_of_limbs(a[0], b);
    limb odd = odd_part(b);
    limb rest =
        n == 2 ? wide_remainder((struct wide){a[0], a[1]}, odd) : hensel_remainder(a, n, odd);
    return (rest == 0 ? odd : gcd_of_odd_limbs(odd_part(rest), odd)) << trailing_zeros(a[0] | b);
}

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

/* Leaves the gcd in y. */
INLINE struct number reduce(struct pair pair)
{
    while (pair.n > 2) {
        struct steps steps;
        if (UNLIKELY(!binary_round(&pair, &steps, NO_SYMBOL)) &&
            division_round(&pair).qn == 0)
            return (struct number){pair.y, pair.n};
    }
    if (LIKELY(pair.n == 2))
        return (struct number){pair.y, gcd_of_two_limbs(pair.y, pair.x, pair.y)};
    pair.y[0] = gcd_of_limbs(pair.x[0], pair.y[0]);
    return (struct number){pair.y, 1};
}

size_t gcd(limb *g, struct number a, struct number b, const struct gcd_means *means)
{
    a = first_remainder(a, b, means);
    if (a.n == 0)
        return put_number(g, b);
    size_t a_twos = twos_in(a.limbs), b_twos = twos_in(b.limbs);
    struct number odd = reduce(make_pair(a, a_twos, b, b_twos, gcd_room(b.n), means));
    return put_shifted_up(g, odd, min_size(a_twos, b_twos));
}
