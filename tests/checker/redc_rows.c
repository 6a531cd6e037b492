/* Here an is the length of the modulus. */
#include "tests/checker/checker.h"

#include "kernels/redc/redc.h"
#include "kernels/scalar.h"

#include <string.h>

/* The n + 1 limbs of (u + q m) / R, by the definition. */
static limb *oracle_redc(const limb *u, const limb *m, size_t n)
{
    limb *sum = room_for(2 * n + 1), *multiple = room_for(n + 1);
    memcpy(sum, u, 2 * n * sizeof(limb));
    sum[2 * n] = 0;
    for (size_t i = 0; i < n; i++) {
        limb q = -sum[i] * invert_odd_limb(m[0]);
        oracle_mul(multiple, m, n, &q, 1);
        oracle_add(sum + i, sum + i, 2 * n + 1 - i, multiple, n + 1);
        expect(sum[i] == 0, "the oracle's division is not exact");
    }
    return sum + n;
}

static limb *odd_modulus(struct trial t)
{
    limb *m = operand(t, t.an);
    m[0] |= 1;
    return m;
}

static void check_redc(struct trial t, redc_kernel *kernel)
{
    size_t n = t.an;
    limb *m = odd_modulus(t), *u = operand(t, 2 * n), *wanted = oracle_redc(u, m, n);
    limb *r = random_limb() % 4 == 0 ? u : room_for(n);
    expect(kernel(r, u, m, n, -invert_odd_limb(m[0])) == wanted[n], "wrong carry");
    expect_equal(r, wanted, n);
}

static void check_scalar(struct trial t)
{
    check_redc(t, t.an <= REDC_UNROLLED_LIMBS ? scalar_redcs[t.an - 1] : redc_by_strips);
}

static limb by_one_limb(limb *r, limb *u, const limb *m, UNUSED size_t n, limb inverse)
{
    return redc_one_limb(r, u, m[0], inverse);
}

static void check_one_limb(struct trial t)
{
    check_redc(t, by_one_limb);
}

static void check_digits(struct trial t)
{
    check_redc(t, redc_in_digits);
}

/* u's low half is made from p, which is sometimes 0. */
static void check_difference(struct trial t)
{
    size_t n = t.an;
    limb *m = odd_modulus(t), *p = operand(t, n), *u = operand(t, 2 * n);
    limb *multiple = room_for(2 * n), *wanted = room_for(n);
    if (random_limb() % 4 == 0)
        memset(p, 0, n * sizeof(limb));
    oracle_mul(multiple, p, n, m, n);
    memcpy(u, multiple, n * sizeof(limb));
    if (oracle_sub(wanted, u + n, n, multiple + n, n))
        oracle_add(wanted, wanted, n, m, n);
    limb *sum = oracle_redc(u, m, n), *r = copy_of(sum, n);
    redc_to_difference(r, sum[n], u, m, n);
    expect_equal(r, wanted, n);
}

const struct row redc_rows[] = {
    {"redc, one limb", check_one_limb, SIZES({ONLY(1)}), EVERY_PLACEMENT},
    {"redc, scalar", check_scalar, SIZES({UP_TO(34)}), EVERY_PLACEMENT},
    {"redc, digits", check_digits, SIZES({{2, 40, 1}}), EVERY_PLACEMENT},
    {"redc, digits, long", check_digits, SIZES({{41, REDC_DIGITS_LIMBS, 1}}), HARDWARE_ONLY},
    {"redc bounds", check_digits, SIZES({ONLY(REDC_DIGITS_LIMBS)}), ONES_ONLY},
    {"redc as a difference", check_difference, SIZES({UP_TO(20)}), EVERY_PLACEMENT},
    {0},
};
