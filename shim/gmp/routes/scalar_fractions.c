/* Fractions whose parts each fit a limb, by Henrici's methods (Knuth, section 4.5.1). GMP cancels
 * the same factors, so the results agree even for operands that are not in lowest terms.
 *
 * Room is checked for the result before cancelling, so that no gcd is found in vain. */
#include "kernels/gcd/two_words.h"
#include "shim/gmp/routes.h"
#include "shim/gmp/routes/short_integer.h"

struct short_fraction {
    limb numerator, denominator, sign;
};

INLINE bool are_short(mpq_in x, mpq_in y)
{
    return fits(&x->numerator, 1) && fits(&y->numerator, 1) && x->denominator.size == 1 &&
           y->denominator.size == 1;
}

INLINE struct short_fraction load(mpq_in x, limb flip)
{
    return (struct short_fraction){low_limb(&x->numerator), x->denominator.limbs[0],
                                   sign_mask(x->numerator.size) ^ flip};
}

INLINE limb over(limb a, limb d)
{
    limb remainder = 0;
    return divide_limb(0, a, d, &remainder);
}

INLINE struct signed_sum cross_sum(struct short_fraction x, limb x_factor, struct short_fraction y,
                                   limb y_factor)
{
    return signed_sum(times(x.numerator, x_factor), x.sign, times(y.numerator, y_factor), y.sign);
}

INLINE bool try_sum(mpq_out r, struct short_fraction x, struct short_fraction y)
{
    struct signed_sum sum = cross_sum(x, y.denominator, y, x.denominator);
    struct wide denominator = times(x.denominator, y.denominator);
    if (!has_room(&r->denominator, denominator) ||
        (r->numerator.room < 3 && (sum.top != 0 || !has_room(&r->numerator, sum.low))))
        return false;

    limb common = gcd_of_limbs(x.denominator, y.denominator);
    if (common != 1) { /* the sum is then at least halved, and fits two limbs */
        limb x_rest = over(x.denominator, common), rest = 0;
        sum = cross_sum(x, over(y.denominator, common), y, x_rest);
        limb cancelled = gcd_of_limbs(common, wide_remainder(sum.low, common));
        sum.low.high = divide_limb(0, sum.low.high, cancelled, &rest);
        sum.low.low = divide_limb(rest, sum.low.low, cancelled, &rest);
        denominator = times(x_rest, over(y.denominator, cancelled));
    }
    store(&r->denominator, denominator, 0);
    store_sum(&r->numerator, sum);
    return true;
}

limb route_mpq_add(mpq_out r, mpq_in x, mpq_in y, const struct call *call)
{
    return are_short(x, y) && try_sum(r, load(x, 0), load(y, 0)) ? 0
                                                                 : forward_mpq_add(r, x, y, call);
}

limb route_mpq_sub(mpq_out r, mpq_in x, mpq_in y, const struct call *call)
{
    return are_short(x, y) && try_sum(r, load(x, 0), load(y, LIMB_MAX))
               ? 0
               : forward_mpq_sub(r, x, y, call);
}

INLINE bool try_product(mpq_out r, struct short_fraction x, struct short_fraction y, bool cancels)
{
    struct wide numerator = times(x.numerator, y.numerator);
    struct wide denominator = times(x.denominator, y.denominator);
    if (!has_room(&r->numerator, numerator) || !has_room(&r->denominator, denominator))
        return false;
    if (cancels && (x.numerator == 0 || y.numerator == 0)) {
        denominator = times(1, 1);
    } else if (cancels && (x.denominator | y.denominator) != 1) {
        limb first, second;
        two_gcds(&first, x.numerator, y.denominator, &second, y.numerator, x.denominator);
        numerator = times(over(x.numerator, first), over(y.numerator, second));
        denominator = times(over(x.denominator, second), over(y.denominator, first));
    }
    store(&r->numerator, numerator, x.sign ^ y.sign);
    store(&r->denominator, denominator, 0);
    return true;
}

/* GMP cancels nothing in a square. */
limb route_mpq_mul(mpq_out r, mpq_in x, mpq_in y, const struct call *call)
{
    if (are_short(x, y) && try_product(r, load(x, 0), load(y, 0), x != y))
        return 0;
    return forward_mpq_mul(r, x, y, call);
}

limb route_mpq_div(mpq_out r, mpq_in x, mpq_in y, const struct call *call)
{
    if (are_short(x, y) && y->numerator.size != 0) {
        struct short_fraction divisor = load(y, 0);
        struct short_fraction inverse = {divisor.denominator, divisor.numerator, divisor.sign};
        if (try_product(r, load(x, 0), inverse, true))
            return 0;
    }
    return forward_mpq_div(r, x, y, call);
}

/* At these sizes GMP returns -1, 0 or 1. */
limb route_mpq_cmp(mpq_in x, mpq_in y, const struct call *call)
{
    if (!are_short(x, y))
        return forward_mpq_cmp(x, y, call);
    double_limb left = ((double_limb)low_limb(&x->numerator) * y->denominator.limbs[0]);
    double_limb right = ((double_limb)low_limb(&y->numerator) * x->denominator.limbs[0]);
    int x_sign = x->numerator.size, y_sign = y->numerator.size;
    int by_magnitude = x_sign * ((left > right) - (left < right));
    int weighed = 2 * (x_sign - y_sign) + by_magnitude;
    return (limb)((weighed > 0) - (weighed < 0));
}
