/* Here an is the length of the quotient, and bn that of the divisor. */
#include "tests/checker/checker.h"

#include "kernels/division/division.h"
#include "kernels/division/reciprocal.h"

#include <string.h>

static limb *divisor(struct trial t)
{
    limb *d = operand(t, t.bn);
    d[t.bn - 1] >>= random_limb() % 2 * (random_limb() % LIMB_BITS);
    d[t.bn - 1] += d[t.bn - 1] == 0;
    return d;
}

static void check_both_divisions(const limb *n, size_t nn, const limb *d, size_t dn)
{
    use_thresholds(random_limb() % 2 ? LEAST : DEFAULT);
    size_t qn = nn - dn + 1;
    void *scratch = scratch_of(division_scratch_bytes(nn, dn));
    limb *q = room_for(qn), *r = copy_of(n, nn), *multiple = room_for(nn + 1);
    divide(q, r, r, nn, d, dn, scratch);
    expect(oracle_less(r, d, dn), "remainder too large");
    multiple[nn] = oracle_sub(multiple, n, nn, r, dn);
    expect(oracle_is_product(multiple, q, qn, d, dn), "wrong quotient or remainder");

    limb *alone = room_for(qn);
    divide_quotient(alone, n, nn, d, dn, scratch);
    expect_equal(alone, q, qn);
}

static void check_division(struct trial t)
{
    size_t nn = t.an + t.bn - 1;
    const limb *n = operand(t, nn);
    check_both_divisions(n, nn, divisor(t), t.bn);
}

/* Just below, at and just above a multiple of d, where estimates need correcting both ways. */
static void check_near_multiple(struct trial t)
{
    static const limb ONE = 1;
    size_t nn = t.an + t.bn;
    limb *d = divisor((struct trial){t.an, t.bn, random_limb() % PATTERN_COUNT});
    limb *n = room_for(nn);
    oracle_mul(n, operand(t, t.an), t.an, d, t.bn);
    oracle_sub(n, n, nn, &ONE, 1);
    for (size_t i = 0; i < 3; i++, oracle_add(n, n, nn, &ONE, 1))
        check_both_divisions(n, nn, d, t.bn);
}

/* v (d + 1) <= B^(2m + 1) < (v + 2^23) d */
static void check_reciprocal(struct trial t)
{
    static const limb ERROR = 1 << 23;
    size_t m = t.an;
    use_thresholds(random_limb() % 2 ? LEAST : DEFAULT);
    limb *d = operand(t, m + 1), *v = room_for(m + 1), *product = room_for(2 * m + 2);
    d[m] |= (limb)1 << (LIMB_BITS - 1);
    reciprocal(v, d, m, scratch_of(reciprocal_scratch_bytes(m)));
    oracle_mul(product, v, m + 1, d, m + 1);
    oracle_add(product, product, 2 * m + 2, v, m + 1);
    expect(product[2 * m + 1] == 0, "too large");
    oracle_add(v, v, m + 1, &ERROR, 1);
    oracle_mul(product, v, m + 1, d, m + 1);
    expect(product[2 * m + 1] == 1, "too small");
}

static const struct sizes SHORT[] = {{UP_TO(20), {DIVISION_LEAST_LIMBS, 20, 1}},
                                     {{1, 260, 37}, {DIVISION_LEAST_LIMBS, 260, 41}},
                                     {{0}, {0}}};
static const struct sizes LONG[] = {
    {{1, 140, 3}, {21, 140, 5}}, {{1, 3300, 271}, {40, 3300, 293}}, {ONLY(9000)}, {{0}, {0}}};

const struct row division_rows[] = {
    {"reciprocal", check_reciprocal, SIZES({UP_TO(70)}, {{71, 900, 59}})},
    {"division", check_division, SHORT, ANY_ORDER | EVERY_PLACEMENT},
    {"division corrections", check_near_multiple, SHORT, ANY_ORDER | EVERY_PLACEMENT},
    {"division, long", check_division, LONG, ANY_ORDER | HARDWARE_ONLY},
    {"division corrections, long", check_near_multiple, LONG, ANY_ORDER | HARDWARE_ONLY},
    {0},
};
