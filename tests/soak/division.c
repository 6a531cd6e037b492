/* Cases for divisions and modular powers. */
#include "tests/soak/cases.h"
#include "tests/soak/integer.h"
#include "tests/soak/random.h"
#include "tests/soak/trial.h"

#include <string.h>

/* Fills n. Half the time it lies at or next to a multiple of d, or starts with d's own digits,
 * where estimates of the quotient need their corrections. */
static void fill_dividend(limb *n, size_t nn, const limb *d, size_t dn)
{
    random_fill(n, nn);
    if (nn <= dn || one_in(2))
        return;
    size_t qn = one_in(2) ? nn - dn : random_shorter(nn - dn), zeros = nn - dn - qn;
    if (one_in(4)) {
        size_t shared = random_shorter(dn);
        memcpy(n + nn - shared, d + dn - shared, shared * sizeof(limb));
        STOCK(sub_1, n + nn - shared, n + nn - shared, shared, one_in(2));
        return;
    }
    limb *q = operand(qn);
    qn >= dn ? STOCK(mul, n + zeros, q, qn, d, dn) : STOCK(mul, n + zeros, d, dn, q, qn);
    if (one_in(2))
        memset(n, 0, zeros * sizeof(limb));
    limb *nudged = one_in(2) ? n : n + zeros;
    size_t limbs = (size_t)(n + nn - nudged);
    one_in(2) ? STOCK(sub_1, nudged, nudged, limbs, 1)
              : STOCK(add_1, nudged, nudged, limbs, one_in(2));
}

struct division {
    limb *q, *n, *d;
    size_t nn, dn;
};

/* The dividend's buffer has `spare` limbs above it. */
static struct division division(size_t most, size_t spare)
{
    size_t longer = random_size(most / 2), shorter = random_shorter(longer);
    size_t dn = one_in(2) ? longer : shorter, qn = longer + shorter - dn, nn = qn + dn - 1;
    struct division x = {.nn = nn, .dn = dn};
    x.q = buffer(qn);
    x.n = buffer(nn + spare);
    x.d = buffer(dn);
    random_fill_to_top(x.d, dn);
    fill_dividend(x.n, nn, x.d, dn);
    return x;
}

static struct arguments tdiv_qr(size_t most)
{
    struct division x = division(most, 0);
    limb *r = one_in(3) ? x.n : buffer(x.dn);
    if (r == x.n) /* GMP then works in the rest of the dividend */
        clobbered(x.n + x.dn, x.nn - x.dn);
    return ARGUMENTS(x.q, r, 0, x.n, x.nn, x.d, x.dn);
}

static struct arguments div_q(size_t most)
{
    bool in_place = one_in(3);
    struct division x = division(most, in_place);
    limb *work = in_place ? clobbered(x.n, x.nn + 1) : scratch(x.nn + 1);
    return ARGUMENTS(x.q, x.n, x.nn, x.d, x.dn, work);
}

static struct arguments divrem_1(size_t most)
{
    size_t nn = random_size(most) - 1, fraction = one_in(4) ? random_size(most) : 0;
    limb d, *q = buffer(fraction + nn), *n = one_in(2) ? q + fraction : buffer(nn);
    random_fill_to_top(&d, 1);
    fill_dividend(n, nn, &d, 1);
    return ARGUMENTS(q, fraction, n, nn, d);
}

static struct arguments mod_1(size_t most)
{
    size_t n = random_size(most) - 1;
    limb d, *a = buffer(n);
    random_fill_to_top(&d, 1);
    fill_dividend(a, n, &d, 1);
    return ARGUMENTS(a, n, d);
}

static struct arguments divisible_ui_p(size_t most)
{
    struct integer *a = integer(random_size(most) - 1);
    size_t n = limb_count(a);
    limb d = 0;
    if (!one_in(50))
        random_fill_to_top(&d, 1);
    if (d != 0 && n > 1 && a->limbs[n - 1] > 1 && one_in(2))
        STOCK(sub_1, a->limbs, a->limbs, n, STOCK(mod_1, a->limbs, n, d));
    return ARGUMENTS(a, d);
}

/* GMP promises nothing of an exact division that is not one, but ours agree even then. */
static struct arguments divexact_1(size_t most)
{
    size_t n = random_size(most);
    limb d, *q = buffer(n), *a = one_in(2) ? q : buffer(n);
    random_fill_to_top(&d, 1);
    fill_dividend(a, n, &d, 1);
    return ARGUMENTS(q, a, n, d);
}

static struct arguments divexact(size_t most)
{
    struct division x = division(most, 0);
    return ARGUMENTS(x.q, x.n, x.nn, x.d, x.dn);
}

static limb *odd_modulus(size_t n)
{
    limb *m = buffer(n);
    random_fill_to_top(m, n);
    m[0] |= 1;
    return m;
}

/* Powers are slow, so most moduli are no longer than keys, and en n^2 stays near a budget. */
enum { KEY_LIMBS = 70, POWER_BUDGET = 1 << 11 };

struct power {
    limb *r, *b, *e, *m;
    size_t bn, en, n;
};

static struct power power(size_t most)
{
    struct power x = {.n = random_size(one_in(30) ? most : min_size(most, KEY_LIMBS))};
    x.bn = one_in(2) ? x.n : random_shorter(3 * x.n);
    x.en = random_shorter(min_size(POWER_BUDGET / (x.n * x.n), 2 * x.n) + 1);
    x.r = buffer(x.n);
    x.m = odd_modulus(x.n);
    x.b = buffer(x.bn);
    fill_dividend(x.b, x.bn, x.m, x.n);
    if (x.bn == x.n && one_in(4))
        STOCK(sub_1, x.b, x.m, x.n, one_in(2));
    x.e = buffer(x.en);
    random_fill_to_top(x.e, x.en);
    return x;
}

static struct arguments powm(size_t most)
{
    struct power x = power(most);
    if (x.en == 1 && x.e[0] == 1)
        x.e[0] = 65537;
    limb *work = scratch(max_size(STOCK(binvert_itch, x.n), 2 * x.n));
    return ARGUMENTS(x.r, x.b, x.bn, x.e, x.en, x.m, x.n, work);
}

static struct arguments sec_powm(size_t most)
{
    struct power x = power(most);
    size_t unused = one_in(2) ? 0 : random_between(0, LIMB_BITS - 1);
    size_t bits = x.en * LIMB_BITS - unused;
    x.e[x.en - 1] >>= unused;
    limb *work = scratch(STOCK(sec_powm_itch, x.bn, bits, x.n));
    return ARGUMENTS(x.r, x.b, x.bn, x.e, bits, x.m, x.n, work);
}

/* Montgomery's reduction takes -1/m: one limb by value, or two by address. */
static struct arguments redc(size_t most, size_t inverse_limbs)
{
    size_t n = max_size(random_size(most), inverse_limbs);
    limb *r = buffer(n), *u = clobbered(operand(2 * n), 2 * n), *m = odd_modulus(n);
    limb *inverse = buffer(inverse_limbs);
    STOCK(binvert, inverse, m, inverse_limbs, buffer(STOCK(binvert_itch, inverse_limbs)));
    STOCK(neg, inverse, inverse, inverse_limbs);
    return ARGUMENTS(r, u, m, n, inverse_limbs == 1 ? inverse[0] : (uintptr_t)inverse);
}

/* This one takes +1/m in full, and leaves u alone. */
static struct arguments redc_n(size_t most)
{
    size_t n = 8 + random_size(most);
    limb *r = buffer(n), *u = operand(2 * n), *m = odd_modulus(n), *inverse = buffer(n);
    STOCK(binvert, inverse, m, n, buffer(STOCK(binvert_itch, n)));
    return ARGUMENTS(r, u, m, n, inverse);
}

static struct arguments redc_1(size_t most)
{
    return redc(most, 1);
}

static struct arguments redc_2(size_t most)
{
    return redc(most, 2);
}

const struct soak_case division_cases[] = {
    {"divrem_1", divrem_1, LINEAR_LIMBS, RETURNS_LIMB},
    {"tdiv_qr", tdiv_qr, MOST_LIMBS / 4, RETURNS_NOTHING},
    {"div_q", div_q, MOST_LIMBS / 4, RETURNS_NOTHING},
    {"mod_1", mod_1, LINEAR_LIMBS, RETURNS_LIMB},
    {"mpz_divisible_ui_p", divisible_ui_p, KEY_LIMBS, RETURNS_INT},
    {"divexact_1", divexact_1, LINEAR_LIMBS, RETURNS_NOTHING},
    {"divexact", divexact, LINEAR_LIMBS, RETURNS_NOTHING},
    {"powm", powm, 2 * (size_t)QUADRATIC_LIMBS, RETURNS_NOTHING},
    {"sec_powm", sec_powm, QUADRATIC_LIMBS, RETURNS_NOTHING},
    {"redc_1", redc_1, QUADRATIC_LIMBS, RETURNS_LIMB},
    {"redc_2", redc_2, QUADRATIC_LIMBS, RETURNS_LIMB},
    {"redc_n", redc_n, QUADRATIC_LIMBS, RETURNS_NOTHING},
    {0},
};
