/* Here an is the length of the quotient, and bn that of the divisor. */
#include "tests/checker/checker.h"

#include "kernels/digits.h"
#include "kernels/division/division.h"
#include "kernels/division/exact_by_digits.h"
#include "kernels/division/reciprocal.h"
#include "kernels/division/remainder_by_digits.h"
#include "kernels/division/scalar_exact.h"
#include "kernels/division/scalar_one_limb.h"
#include "kernels/division/scalar_schoolbook.h"
#include "kernels/division/streams.h"

#include <string.h>

static void vary_thresholds(void)
{
    use_thresholds((enum threshold_choice[]){LEAST, DEFAULT, DRAWN}[random_limb() % 3]);
}

static limb *divisor(struct trial t)
{
    limb *d = operand(t, t.bn);
    d[t.bn - 1] >>= random_limb() % 2 * (random_limb() % LIMB_BITS);
    d[t.bn - 1] += d[t.bn - 1] == 0;
    return d;
}

/* Reciprocals are remembered across all trials, as in a program. */
static void run_division(struct division problem)
{
    static _Alignas(64) char recent[RECENT_DIVISORS_BYTES];
    divide(&problem, (void *)recent, scratch_of(division_scratch_bytes(&problem)));
}

/* The remainder goes both to a place of its own and over the dividend. */
static void check_schoolbook(const limb *q, const limb *r, const limb *n, size_t nn, const limb *d,
                             size_t dn)
{
    size_t qn = nn - dn + 1;
    limb *quotient = room_for(qn), *apart = room_for(dn), *over = copy_of(n, nn);
    if (dn <= SCHOOLBOOK_LIMBS) {
        schoolbook_divide(quotient, apart, n, nn, d, dn);
        expect_equal(apart, r, dn);
        schoolbook_divide(quotient, over, over, nn, d, dn);
        expect_equal(over, r, dn);
        expect_equal(quotient, q, qn);
    }
    if (divisor_limbs_read(nn, dn) > SCHOOLBOOK_LIMBS)
        return;
    quotient = room_for(qn);
    enum certainty certainty = schoolbook_quotient(quotient, n, nn, d, dn);
    if (certainty == MAY_BE_HIGH)
        settle_quotient(quotient, apart, n, nn, d, dn);
    if (certainty != UNFINISHED)
        expect_equal(quotient, q, qn);
}

static void check_every_method(const limb *n, size_t nn, const limb *d, size_t dn)
{
    vary_thresholds();
    size_t qn = nn - dn + 1;
    limb *q = room_for(qn), *r = copy_of(n, nn), *multiple = room_for(nn + 1);
    run_division((struct division){q, r, r, nn, d, dn});
    expect(oracle_less(r, d, dn), "remainder too large");
    multiple[nn] = oracle_sub(multiple, n, nn, r, dn);
    expect(oracle_is_product(multiple, q, qn, d, dn), "wrong quotient or remainder");

    limb *alone = room_for(qn);
    run_division((struct division){alone, NULL, n, nn, d, dn});
    expect_equal(alone, q, qn);
    check_schoolbook(q, r, n, nn, d, dn);
}

static void check_division(struct trial t)
{
    size_t nn = t.an + t.bn - 1;
    const limb *n = operand(t, nn);
    check_every_method(n, nn, divisor(t), t.bn);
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
        check_every_method(n, nn, d, t.bn);
}

static void set_bits(limb *x, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        x[i / LIMB_BITS] |= (limb)1 << i % LIMB_BITS;
}

/* The most that ignoring the low end of d can add to a quotient. Every block of q starts with ones,
 * d is 100...0111...1 with as much to ignore as may be, and n is 1 short of (q + 1) d. Here an
 * counts blocks, and bn the bits of d past a whole block. */
static void check_drift(struct trial t)
{
    static const limb ONE = 1;
    size_t q_bits = t.an * BLOCK_BITS - 200, d_bits = (t.an + 2) * BLOCK_BITS + t.bn;
    size_t qn = ceil_div(q_bits, LIMB_BITS), dn = ceil_div(d_bits, LIMB_BITS), nn = qn + dn;
    limb *q = operand((struct trial){.pattern = RANDOM}, qn), *n = room_for(nn);
    limb *d = memset(room_for(dn), 0, dn * sizeof(limb)), *alone = room_for(qn + 1);
    q[qn - 1] >>= qn * LIMB_BITS - q_bits;
    for (size_t end = BLOCK_BITS; end < q_bits; end += BLOCK_BITS)
        set_bits(q, end - 10, end);
    set_bits(d, 0, d_bits - 30);
    set_bits(d, d_bits - 1, d_bits);
    oracle_mul(n, q, qn, d, dn);
    oracle_add(n, n, nn, d, dn);
    oracle_sub(n, n, nn, &ONE, 1);
    use_thresholds(MOST);
    run_division((struct division){alone, NULL, n, nn, d, dn});
    expect_equal(alone, q, qn);
}

/* A remembered reciprocal meets longer quotients, and then divisors that differ in one limb. */
static void check_same_divisor(struct trial t)
{
    limb *d = divisor(t), *n = operand((struct trial){.pattern = RANDOM}, t.an + t.bn);
    for (size_t qn = 1; qn <= t.an; qn = 3 * qn + 1)
        check_every_method(n, t.bn + qn, d, t.bn);
    for (size_t i = 0; i < 3; i++) {
        d[random_limb() % (t.bn - 1)] ^= random_limb();
        check_every_method(n, t.bn + t.an, d, t.bn);
    }
}

/* Half are near a limit at which the methods change. */
static limb one_limb_divisor(void)
{
    static const limb LIMITS[] = {(limb)1 << 31, LIMB_MAX / 5, LIMB_MAX / 3, (limb)1 << 63};
    if (random_limb() % 2 == 0)
        return LIMITS[random_limb() % 4] + 1 - random_limb() % 4;
    return *divisor((struct trial){0, 1, random_limb() % PATTERN_COUNT});
}

typedef limb by_one_limb(limb *q, const limb *a, size_t n, limb d);

/* Checks a quotient both in a place of its own and over the dividend. Returns what the call did. */
static limb expect_quotient(by_one_limb *divide, const limb *q, const limb *a, size_t n, limb d)
{
    limb *apart = room_for(n), *over = copy_of(a, n), returned = divide(apart, a, n, d);
    expect(divide(over, over, n, d) == returned, "another remainder, in place");
    expect_equal(apart, q, n);
    expect_equal(over, q, n);
    return returned;
}

static void check_one_limb(struct trial t)
{
    size_t n = t.an;
    vary_thresholds();
    limb d = one_limb_divisor(), *a = operand(t, n), *q = room_for(n), *multiple = room_for(n + 1);
    if (n > 1 && random_limb() % 2 == 0) /* carries run far in a quotient of this pattern */
        oracle_mul(a, operand(t, n - 1), n - 1, &d, 1);
    limb r = divide_by_hardware(q, a, n, d);
    expect(r < d, "remainder too large");
    multiple[n] = oracle_sub(multiple, a, n, &r, 1);
    expect(oracle_is_product(multiple, q, n, &d, 1), "wrong quotient or remainder");
    expect(remainder_by_digits(a, n, d) == r, "wrong remainder by digits");
    expect(n < 2 || remainder_by_limb(a, n, d) == r, "wrong remainder by folds");
    expect(is_divisible_by_limb(a, n, d) == (r == 0), "wrong about divisibility");
    expect(n < 2 || expect_quotient(divide_by_limb, q, a, n, d) == r, "wrong remainder");
    expect(n < STREAMS || expect_quotient(divide_in_streams, q, a, n, d) == r, "wrong in streams");
}

/* n = q d, with any bits changed that an exact division must ignore: as many at the bottom as d
 * has zeros there, and perhaps all above those that decide q. */
static limb *multiple_of(const limb *q, size_t qn, const limb *d, size_t dn)
{
    limb *n = room_for(qn + dn), twos = (d[0] & -d[0]) - 1;
    oracle_mul(n, q, qn, d, dn);
    n[0] |= random_limb() & twos;
    n[qn] ^= random_limb() & ~twos;
    return n;
}

static void check_exact_by_limb(struct trial t)
{
    vary_thresholds();
    limb d = one_limb_divisor(), *q = operand(t, t.an);
    if (d % 2 == 0 || random_limb() % 2 == 0) /* otherwise d need not divide the limbs read */
        q[t.an - 1] = 0;
    const limb *a = multiple_of(q, t.an, &d, 1);
    expect_quotient(divide_exactly_by_limb, q, a, t.an, d);
    if (t.an >= STREAMS)
        expect_quotient(divide_exactly_in_streams, q, a, t.an, d);
}

static void check_exact(struct trial t)
{
    size_t qn = t.an, dn = t.bn;
    limb *d = divisor(t), *q = operand(t, qn), *got = room_for(qn);
    d[0] = (d[0] | 1) << random_limb() % 2 * (random_limb() % LIMB_BITS);
    const limb *n = copy_of(multiple_of(q, qn, d, dn), qn + 1);
    divide_exactly_by_digits(got, qn, n, d, dn, scratch_of(exact_by_digits_scratch_bytes(qn, dn)));
    expect_equal(got, q, qn);
    if (min_size(qn, dn) <= SCALAR_EXACT_LIMBS) {
        got = room_for(qn);
        divide_exactly(got, qn, n, d, dn);
        expect_equal(got, q, qn);
    }
}

/* v (d + 1) <= B^(2m + 1) < (v + 2^23) d */
static void check_reciprocal(struct trial t)
{
    static const limb ERROR = 1 << RECIPROCAL_ERROR_BITS;
    size_t m = t.an;
    vary_thresholds();
    limb *d = operand(t, m + 1), *v = room_for(m + 1), *product = room_for(2 * m + 2);
    d[m] |= (limb)1 << (LIMB_BITS - 1);
    reciprocal(v, m, d, m + 1, scratch_of(reciprocal_scratch_bytes(m)));
    oracle_mul(product, v, m + 1, d, m + 1);
    oracle_add(product, product, 2 * m + 2, v, m + 1);
    expect(product[2 * m + 1] == 0, "too large");
    oracle_add(v, v, m + 1, &ERROR, 1);
    oracle_mul(product, v, m + 1, d, m + 1);
    expect(product[2 * m + 1] == 1, "too small");
}

static const struct sizes SHORT[] = {{UP_TO(20), {DIVISION_LEAST_LIMBS, 20, 1}},
                                     {{1, 260, 37}, {DIVISION_LEAST_LIMBS, 260, 41}},
                                     {AROUND(SCHOOLBOOK_LIMBS), AROUND(SCHOOLBOOK_LIMBS)},
                                     {{0}, {0}}};
static const struct sizes LONG[] = {
    {{1, 140, 3}, {21, 140, 5}}, {{1, 3300, 271}, {40, 3300, 293}}, {ONLY(9000)}, {{0}, {0}}};

const struct row division_rows[] = {
    {"reciprocal", check_reciprocal, SIZES({UP_TO(70)}, {{71, 900, 59}})},
    {"division by a limb", check_one_limb, SIZES({UP_TO(300)}), EVERY_PLACEMENT},
    {"exact division by a limb", check_exact_by_limb, SIZES({UP_TO(40)}), EVERY_PLACEMENT},
    {"exact division", check_exact,
     SIZES({UP_TO(22), {2, 22, 1}}, {{23, 130, 26}, {2, 130, 31}},
           {AROUND(SCALAR_EXACT_LIMBS), ONLY(SCALAR_EXACT_LIMBS)}),
     ANY_ORDER},
    {"exact division, long", check_exact,
     SIZES({{EXACT_BY_DIGITS_LIMBS, 3000, 1400}, ONLY(EXACT_BY_DIGITS_LIMBS)}), HARDWARE_ONLY},
    {"division, same divisor", check_same_divisor, SIZES({{4, 130, 42}, {2, 120, 13}}), ANY_ORDER},
    {"division", check_division, SHORT, ANY_ORDER | EVERY_PLACEMENT},
    {"division corrections", check_near_multiple, SHORT, ANY_ORDER | EVERY_PLACEMENT},
    {"division drift", check_drift, SIZES({{2, 90, 11}, AROUND(40)}), ANY_ORDER | ONES_ONLY},
    {"division, long", check_division, LONG, ANY_ORDER | HARDWARE_ONLY},
    {"division corrections, long", check_near_multiple, LONG, ANY_ORDER | HARDWARE_ONLY},
    {0},
};
