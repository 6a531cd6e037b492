/* Each limb of a quotient waits for the one before, which leaves the multiplier idle. Remainders
 * alone can be found without that wait. So a first pass finds the remainder of the dividend's top
 * quarter, top half and so on. Less its remainder, each is an exact multiple of d, and the quarters
 * are divided side by side from their low ends, by multiplying with 1 / d modulo B = 2^64. */
#include "kernels/division/streams.h"

#include "kernels/division/fold.h"
#include "kernels/division/remainder_by_digits.h"
#include "kernels/linear/linear.h"
#include "kernels/thresholds.h"

/* B^exponent modulo m.d, for exponent >= 1 and m.d not a power of two. */
static limb power_of_base(size_t exponent, struct normal_limb m)
{
    limb power = -m.d;
    for (unsigned bit = bit_length(exponent) - 1; bit-- > 0;) {
        power = reduce(product_of(power, power), m);
        if (exponent >> bit & 1)
            power = reduce((struct pair){0, power}, m);
    }
    return power;
}

/* Long quarters are reduced apart, on IFMA, and then joined. */
static void join_remainders(limb *remainder, size_t lowest, const limb *a, size_t n, limb d)
{
    size_t part = n / STREAMS;
    limb power = power_of_base(part, normalize_limb(d));
    remainders_by_digits(remainder + lowest, STREAMS - lowest, a + lowest * part, n - lowest * part,
                         part, d);
    for (size_t s = STREAMS - 1; s-- > lowest;) {
        struct pair sum = pair_sum(product_of(remainder[s + 1], power), 0, remainder[s]);
        divide_limb(sum.high, sum.low, d, &remainder[s]); /* the sum is below B d */
    }
}

/* remainder[s] = (a / B^(s part)) mod d, from s = lowest. */
static void find_remainders(limb *remainder, size_t lowest, const limb *a, size_t n, limb d)
{
    if (n / STREAMS >= thresholds.mod_1) {
        join_remainders(remainder, lowest, a, n, d);
        return;
    }
    struct residues m;
    find_residues(&m, d, MOST_FOLDED, WIDE);
    struct sum sum = {{0}};
    for (size_t s = STREAMS, part = n / STREAMS; s-- > lowest; n = s * part) {
        sum = fold_all(sum, a + s * part, n - s * part, MOST_FOLDED, &m, WIDE);
        remainder[s] = remainder_of_sum(sum, &m, WIDE);
    }
}

/* Returns what the lowest quarter leaves owing. */
static limb divide_quarters(limb *q, const limb *a, size_t n, limb d, const limb *remainder)
{
    size_t part = n / STREAMS;
    limb inverse = invert_odd_limb(d);
    limb first = remainder[0], second = remainder[1], third = remainder[2], last = remainder[3];
    for (size_t i = 0; i < part; i++) {
        first = divide_step(q + i, a[i], first, d, inverse);
        second = divide_step(q + part + i, a[part + i], second, d, inverse);
        third = divide_step(q + 2 * part + i, a[2 * part + i], third, d, inverse);
        last = divide_step(q + 3 * part + i, a[3 * part + i], last, d, inverse);
    }
    for (size_t i = STREAMS * part; i < n; i++)
        last = divide_step(q + i, a[i], last, d, inverse);
    return first;
}

/* Returns a >> twos, which may be in q. If d is a power of two, it is. */
static const limb *remove_twos(limb *q, const limb *a, size_t n, limb d)
{
    if (d % 2 == 1 && d > 1)
        return a;
    shift_right(q, a, n, trailing_zeros(d));
    return q;
}

limb divide_in_streams(limb *q, const limb *a, size_t n, limb d)
{
    unsigned twos = trailing_zeros(d);
    limb odd = d >> twos, low_bits = a[0] & (((limb)1 << twos) - 1), remainder[STREAMS];
    a = remove_twos(q, a, n, d);
    if (odd == 1)
        return low_bits;
    find_remainders(remainder, 0, a, n, odd);
    divide_quarters(q, a, n, odd, remainder);
    return remainder[0] << twos | low_bits;
}

limb divide_exactly_in_streams(limb *q, const limb *a, size_t n, limb d)
{
    size_t part = n / STREAMS;
    limb odd = d >> trailing_zeros(d), remainder[STREAMS] = {0};
    a = remove_twos(q, a, n, d);
    if (odd == 1)
        return 0;
    find_remainders(remainder, 1, a, n, odd);
    limb owed = divide_quarters(q, a, n, odd, remainder);
    if (UNLIKELY(owed != remainder[1])) { /* d does not divide a: restore the top, and carry on */
        mul_1(q + part, q + part, n - part, odd);
        increase(q + part, n - part, remainder[1]);
        for (size_t i = part; i < n; i++)
            owed = divide_step(q + i, q[i], owed, odd, invert_odd_limb(odd));
    }
    return 0;
}
