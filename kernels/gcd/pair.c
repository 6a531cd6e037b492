#include "kernels/gcd/pair.h"

#include "kernels/gcd/limbs.h"
#include "kernels/mul/scalar_rows.h"

enum { HARDWARE_DIVISION_LIMBS = 4 };

/* Whether the quotient of x by d fits a limb by their top limbs alone, for x.n >= d.n. */
INLINE bool has_short_quotient(struct number x, struct number d)
{
    return x.n == d.n || (x.n == d.n + 1 && x.limbs[d.n] < d.limbs[d.n - 1]);
}

/* A step of Knuth's long division, whose estimate is at most 2 too large. Returns the quotient. */
INLINE limb divide_once(limb *r, limb above, const limb *x, struct number d)
{
    size_t top = d.n - 1;
    limb shift = LIMB_BITS - bit_length(d.limbs[top]), unused = 0;
    limb q = divide_limb(top_limb(above, x[top], shift),
                         top_limb(x[top], top > 0 ? x[top - 1] : 0, shift),
                         top_limb(d.limbs[top], top > 0 ? d.limbs[top - 1] : 0, shift), &unused);
    above -= long_row(SUBTRACT_PRODUCT, r, x, d.limbs, d.n, q);
    for (; UNLIKELY(above != 0); q--)
        above += long_row(ADD_PRODUCT, r, r, d.limbs, d.n, 1);
    return q;
}

size_t divide_numbers(limb *q, limb *r, struct number x, struct number d,
                      const struct gcd_means *means)
{
    size_t qn = x.n - d.n + 1;
    if (has_short_quotient(x, d)) {
        q[qn - 1] = 0;
        q[0] = divide_once(r, x.n > d.n ? x.limbs[d.n] : 0, x.limbs, d);
        return 1;
    }
    if (d.n == 1 && x.n <= HARDWARE_DIVISION_LIMBS) {
        limb rest = 0;
        for (size_t i = x.n; i-- > 0;)
            q[i] = divide_limb(rest, x.limbs[i], d.limbs[0], &rest);
        r[0] = rest;
    } else {
        means->divide(q, r, x, d, means->context);
    }
    return trimmed(q, qn).n;
}

struct number first_remainder(struct number a, struct number b, const struct gcd_means *means)
{
    if (a.n == b.n && a.limbs[0] == b.limbs[0] && are_equal(a.limbs, b.limbs, b.n))
        return (struct number){memset(means->scratch, 0, LIMB_BYTES), 0};
    if (a.n <= b.n)
        return a;
    divide_numbers(means->scratch + gcd_room(b.n), means->scratch, a, b, means);
    return trimmed(means->scratch, b.n);
}

limb negated_residue(struct number x, limb d, limb *spare, const struct gcd_means *means)
{
    enum { HENSEL_LIMBS = 24 };
    if (d == 1)
        return 0;
    if (x.n <= HENSEL_LIMBS)
        return hensel_remainder(x, d);
    limb rest = 0;
    divide_numbers(spare, &rest, x, (struct number){&d, 1}, means);
    return d - rest;
}

INLINE void halve_x(struct pair *pair, struct round *round)
{
    round->kind = HALVINGS;
    round->halvings = twos_in(pair->x);
    struct number x = trimmed(pair->x, pair->n);
    put_zeros(pair->x, put_shifted_down(pair->x, x, round->halvings).n, x.n);
}

INLINE bool lehmer_round(struct pair *pair, struct round *round)
{
    struct subtractions steps = lehmer_steps(pair->x, pair->y, pair->n);
    if (is_identity(steps.matrix))
        return false;
    subtract_by_matrix(steps.matrix, pair->x, pair->x, pair->y, pair->n);
    round->kind = SUBTRACTIONS;
    round->subtractions = steps;
    pair->lehmer_rounds -= pair->lehmer_rounds > 0;
    return true;
}

INLINE void divide_larger(struct pair *pair, struct round *round)
{
    size_t n = pair->n;
    bool of_y = is_below(pair->x, pair->y, n);
    limb *larger = pair->x, *smaller = pair->y;
    swap_arrays_if(of_y, &larger, &smaller);
    struct number d = trimmed(smaller, n);
    round->kind = of_y ? Y_BY_X : X_BY_Y;
    round->quotient_limbs =
        divide_numbers(pair->quotient, larger, (struct number){larger, n}, d, pair->means);
    put_zeros(larger, d.n, min_size(n, gcd_room(d.n)));
    pair->n = d.n;
    pair->lehmer_rounds += pair->lehmer_rounds == 0;
}

bool other_round(struct pair *pair, struct round *round)
{
    limb low = pair->x[0];
    round->kind = low == 0 ? X_IS_ZERO : X_IS_Y;
    if (low == 0 ? trimmed(pair->x, pair->n).n == 0
                 : low == pair->y[0] && are_equal(pair->x, pair->y, pair->n))
        return false;
    if (low == 0)
        halve_x(pair, round);
    else if (pair->n == 1 || !lehmer_round(pair, round))
        divide_larger(pair, round);
    round->swapped = settle(pair);
    return true;
}

void undo_reduction(const struct matrix *m, limb *x, limb *y, size_t n, limb *spare)
{
    long_row(STORE_PRODUCT, spare, x, x, n, m->m10);
    long_row(STORE_PRODUCT, x, x, x, n, m->m00);
    long_row(ADD_PRODUCT, x, x, y, n, m->m01);
    long_row(ADD_PRODUCT, y, spare, y, n, m->m11);
}
