/* Cases for whole, low and wrap-around products. */
#include "tests/soak/cases.h"
#include "tests/soak/random.h"
#include "tests/soak/trial.h"

/* A second operand, which may be part of the first. */
static limb *operand_beside(limb *a, size_t an, size_t bn)
{
    return one_in(8) ? a + (one_in(2) ? 0 : an - bn) : operand(bn);
}

static struct arguments mul(size_t most)
{
    size_t an = random_size(most), bn = random_shorter(an);
    limb *r = buffer(an + bn), *a = operand(an), *b = operand_beside(a, an, bn);
    return ARGUMENTS(r, a, an, b, bn);
}

static struct arguments balanced_product(size_t n, size_t rn)
{
    limb *r = buffer(rn), *a = operand(n), *b = operand_beside(a, n, n);
    return ARGUMENTS(r, a, b, n);
}

static struct arguments mul_n(size_t most)
{
    size_t n = random_size(most);
    return balanced_product(n, 2 * n);
}

static struct arguments mullo_n(size_t most)
{
    size_t n = random_size(most);
    return balanced_product(n, n);
}

static struct arguments sqr(size_t most)
{
    size_t n = random_size(most);
    limb *r = buffer(2 * n), *a = operand(n);
    return ARGUMENTS(r, a, n);
}

/* Any length is legal, but GMP's callers round theirs up. */
static size_t wrap_length(size_t most)
{
    size_t rn = random_size(most);
    return one_in(2) ? rn : STOCK(mulmod_bnm1_next_size, rn);
}

static struct arguments mulmod_bnm1(size_t most)
{
    size_t rn = wrap_length(most), half = rn / 2, an, bn;
    do {
        an = random_shorter(rn);
        bn = random_shorter(an);
    } while (an + bn <= half);
    limb *r = buffer(min_size(rn, an + bn)), *a = operand(an), *b = operand_beside(a, an, bn);
    return ARGUMENTS(r, rn, a, an, b, bn, scratch(rn + 4 + (bn > half ? rn : half * (an > half))));
}

static struct arguments sqrmod_bnm1(size_t most)
{
    size_t rn = wrap_length(most), an = rn / 4 + random_shorter(rn - rn / 4);
    limb *r = buffer(min_size(rn, 2 * an)), *a = operand(an);
    return ARGUMENTS(r, rn, a, an, scratch(rn + 3 + (an > rn / 2 ? an : 0)));
}

/* Past this, the C version in a fat GMP overruns its stack. */
enum { SQR_BASECASE_LIMBS = 30 };

const struct soak_case product_cases[] = {
    {"mul_basecase", mul, QUADRATIC_LIMBS, RETURNS_NOTHING},
    {"sqr_basecase", sqr, SQR_BASECASE_LIMBS, RETURNS_NOTHING},
    {"mul", mul, MOST_LIMBS, RETURNS_LIMB},
    {"mul_n", mul_n, MOST_LIMBS, RETURNS_NOTHING},
    {"sqr", sqr, MOST_LIMBS, RETURNS_NOTHING},
    {"mullo_n", mullo_n, MOST_LIMBS / 4, RETURNS_NOTHING},
    {"mulmod_bnm1", mulmod_bnm1, MOST_LIMBS / 2, RETURNS_NOTHING},
    {"sqrmod_bnm1", sqrmod_bnm1, MOST_LIMBS / 2, RETURNS_NOTHING},
    {0},
};
