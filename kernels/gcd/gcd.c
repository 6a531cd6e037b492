/* Rounds of binary steps down to two limbs, and the plain binary algorithm from there. */
#include "kernels/gcd/gcd.h"

#include "kernels/gcd/limbs.h"
#include "kernels/gcd/opening.h"

/* Leaves the gcd in y. */
INLINE struct number reduce(struct pair pair)
{
    while (pair.n > 2) {
        struct steps steps;
        if (LIKELY(binary_round(&pair, &steps, NO_SYMBOL)))
            continue;
        struct round round;
        if (!other_round(&pair, &round))
            return (struct number){pair.y, pair.n};
    }
    if (LIKELY(pair.n == 2))
        return (struct number){pair.y, gcd_of_two_limbs(pair.y, pair.x, pair.y)};
    pair.y[0] = gcd_of_limbs(pair.x[0], pair.y[0]);
    return (struct number){pair.y, 1};
}

INLINE bool is_power_of_two(struct number x, size_t twos)
{
    return x.n - 1 == twos / LIMB_BITS && x.limbs[x.n - 1] >> twos % LIMB_BITS == 1;
}

INLINE size_t gcd_of_ending(limb *g, struct ending end, limb *spare, const struct gcd_means *means)
{
    if (end.rest == 0)
        return put_number(g, end.larger);
    limb odd = odd_part(end.rest), twos = trailing_zeros(end.larger.limbs[0] | end.rest);
    g[0] = gcd_of_limbs(negated_residue(end.larger, odd, spare, means), odd) << twos;
    return 1;
}

size_t gcd(limb *g, struct number a, struct number b, const struct gcd_means *means)
{
    size_t a_twos = twos_in(a.limbs), b_twos = twos_in(b.limbs), twos = min_size(a_twos, b_twos);
    if (is_power_of_two(a, a_twos) || is_power_of_two(b, b_twos))
        return put_shifted_up(g, (struct number){&(limb){1}, 1}, twos);
    a = first_remainder(a, b, means);
    if (a.n == 0)
        return put_number(g, b);
    size_t room = gcd_room(b.n);
    struct ending end;
    struct matrix first = {1, 0, 0, 1};
    if (b.n > 1 && ends_soon(&end, &first, a, b, means))
        return gcd_of_ending(g, end, means->scratch + 3 * room, means);
    bool stepped = !is_identity(first);
    struct pair pair =
        make_pair(a, stepped ? twos : twos_in(a.limbs), b, stepped ? twos : b_twos, room, means);
    take_first_steps(&pair, first);
    return put_shifted_up(g, reduce(pair), twos);
}
