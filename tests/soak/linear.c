/* Cases for the functions that make one pass over their operands. */
#include "tests/soak/cases.h"
#include "tests/soak/random.h"
#include "tests/soak/trial.h"

/* How far a result is from the operand that it overlaps. */
static size_t overlap_distance(void)
{
    return one_in(2) ? 0 : random_between(1, 40);
}

/* A result for a function that works upwards: apart from *a, in its place, or just below it. */
static limb *result_at_or_below(limb **a, size_t n)
{
    size_t distance = overlap_distance();
    limb *below = operand(distance + n);
    *a = below + distance;
    return one_in(2) ? buffer(n) : below;
}

static struct arguments add_or_sub(size_t most)
{
    size_t n = random_size(most);
    limb *a, *r = result_at_or_below(&a, n), *b = operand(n);
    if (one_in(3)) { /* carries or borrows that cascade, up to a few breaks */
        limb complement = one_in(2) ? LIMB_MAX : 0;
        for (size_t i = 0; i < n; i++)
            b[i] = one_in(n / 2 + 1) ? b[i] : a[i] ^ complement;
    } else if (one_in(8)) {
        b = one_in(2) ? a : r;
    }
    return one_in(2) ? ARGUMENTS(r, a, b, n) : ARGUMENTS(r, b, a, n);
}

static limb any_limb(void)
{
    limb x;
    random_fill(&x, 1);
    return one_in(3) ? x >> random_between(0, LIMB_BITS - 1) : x;
}

static struct arguments mul_1(size_t most)
{
    size_t n = random_size(most);
    limb *a, *r = result_at_or_below(&a, n);
    return ARGUMENTS(r, a, n, any_limb());
}

static struct arguments accumulate_1(size_t most)
{
    size_t n = random_size(most);
    limb *r = operand(n), *a = one_in(4) ? r : operand(n);
    return ARGUMENTS(r, a, n, any_limb());
}

static struct arguments rshift(size_t most)
{
    size_t n = random_size(most);
    limb *a, *r = result_at_or_below(&a, n);
    return ARGUMENTS(r, a, n, random_between(1, LIMB_BITS - 1));
}

static struct arguments lshift(size_t most)
{
    size_t n = random_size(most), distance = overlap_distance();
    limb *a = operand(n + distance), *r = one_in(2) ? buffer(n) : a + distance;
    return ARGUMENTS(r, a, n, random_between(1, LIMB_BITS - 1));
}

/* Steps of Euclid's algorithm, by rows: determinant 1, and entries below 2^63. */
static limb *euclid_matrix(void)
{
    limb *m = buffer(4), bound = LIMB_MAX >> (one_in(2) ? 1 : random_between(1, LIMB_BITS - 1));
    m[0] = m[3] = 1;
    m[1] = m[2] = 0;
    for (size_t to = one_in(2);; to = !to) {
        limb q = one_in(16) ? any_limb() | 1 : random_between(1, 3);
        if (m[to] + (double_limb)q * m[!to] > bound ||
            m[2 + to] + (double_limb)q * m[2 + !to] > bound)
            return m;
        m[to] += q * m[!to];
        m[2 + to] += q * m[2 + !to];
    }
}

static struct arguments matrix_times_vector(size_t most)
{
    size_t n = random_size(most);
    limb *m = euclid_matrix(), *r = buffer(n + 1), *a = operand(n), *b = operand(n + 1);
    return ARGUMENTS(m, r, a, b, n);
}

/* The results may not be negative, so (a, b) is made as the matrix times (x, y). */
static struct arguments inverse_times_vector(size_t most)
{
    size_t n = random_size(most);
    limb *m = euclid_matrix(), *x = operand(n), *y = operand(n), *a = buffer(n), *b = buffer(n);
    unsigned room = bit_length(m[0] | m[1] | m[2] | m[3]);
    x[n - 1] = x[n - 1] >> room >> 1;
    y[n - 1] = y[n - 1] >> room >> 1;
    STOCK(mul_1, a, x, n, m[0]);
    STOCK(addmul_1, a, y, n, m[1]);
    STOCK(mul_1, b, x, n, m[2]);
    STOCK(addmul_1, b, y, n, m[3]);
    return ARGUMENTS(m, buffer(n), a, b, n);
}

const struct soak_case linear_cases[] = {
    {"add_n", add_or_sub, LINEAR_LIMBS, RETURNS_LIMB},
    {"sub_n", add_or_sub, LINEAR_LIMBS, RETURNS_LIMB},
    {"lshift", lshift, LINEAR_LIMBS, RETURNS_LIMB},
    {"rshift", rshift, LINEAR_LIMBS, RETURNS_LIMB},
    {"mul_1", mul_1, LINEAR_LIMBS, RETURNS_LIMB},
    {"addmul_1", accumulate_1, LINEAR_LIMBS, RETURNS_LIMB},
    {"submul_1", accumulate_1, LINEAR_LIMBS, RETURNS_LIMB},
    {"hgcd_mul_matrix1_vector", matrix_times_vector, LINEAR_LIMBS, RETURNS_LIMB},
    {"matrix22_mul1_inverse_vector", inverse_times_vector, LINEAR_LIMBS, RETURNS_LIMB},
    {0},
};
