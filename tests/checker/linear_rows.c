/* Sums, shifts and products by one limb. Here bn is the overlap: how far below or above an operand
 * the result starts, plus one. */
#include "tests/checker/checker.h"

#include "kernels/linear/add.h"
#include "kernels/linear/carry_chain.h"
#include "kernels/linear/linear.h"

#include <string.h>

/* A copy of x with room for a result that starts `below` limbs under it. Returns the result. */
static limb *room_under(const limb *x, size_t n, size_t below)
{
    limb *r = room_for(n + below);
    memcpy(r + below, x, n * sizeof(limb));
    return r;
}

typedef limb add_kernel(limb *r, const limb *a, const limb *b, size_t n);

static void check_sum(struct trial t, add_kernel *kernel, bool subtract)
{
    size_t n = t.an, below = t.bn - 1;
    limb *a = operand(t, n), *b = operand(t, n), *wanted = room_for(n);
    limb carry = (subtract ? oracle_sub : oracle_add)(wanted, a, n, b, n);
    limb *apart = room_for(n), *under_a = room_under(a, n, below),
         *under_b = room_under(b, n, below);
    expect(kernel(apart, a, b, n) == carry, "carry");
    expect(kernel(under_a, under_a + below, b, n) == carry, "carry, over a");
    expect(kernel(under_b, a, under_b + below, n) == carry, "carry, over b");
    expect_equal(apart, wanted, n);
    expect_equal(under_a, wanted, n);
    expect_equal(under_b, wanted, n);

    carry = (subtract ? oracle_sub : oracle_add)(wanted, a, n, a, n);
    expect(kernel(a, a, a, n) == carry, "carry, all in one place");
    expect_equal(a, wanted, n);
}

static void check_add(struct trial t)
{
    check_sum(t, dot_add, false);
    check_sum(t, dot_add_skipping, false);
}

static void check_sub(struct trial t)
{
    check_sum(t, dot_sub, true);
    check_sum(t, dot_sub_skipping, true);
}

static void check_mul_1(struct trial t)
{
    size_t n = t.an, below = t.bn - 1;
    limb *a = operand(t, n), *old = operand(t, n), b = *operand(t, 1);
    limb *product = room_for(n + 1), *wanted = room_for(n), *r = room_under(a, n, below);
    oracle_mul(product, a, n, &b, 1);
    expect(mul_1(r, r + below, n, b) == product[n], "top limb");
    expect_equal(r, product, n);

    limb *sum = copy_of(old, n), *difference = copy_of(old, n);
    expect(addmul_1(sum, a, n, b) == product[n] + oracle_add(wanted, old, n, product, n), "carry");
    expect_equal(sum, wanted, n);
    expect(submul_1(difference, a, n, b) == product[n] + oracle_sub(wanted, old, n, product, n),
           "borrow");
    expect_equal(difference, wanted, n);
}

/* a * u + b * v or a * u - b * v, in n + 1 limbs. */
static limb *combination(const limb *a, limb u, const limb *b, limb v, size_t n, bool subtract)
{
    limb *first = room_for(n + 1), *second = room_for(n + 1);
    oracle_mul(first, a, n, &u, 1);
    oracle_mul(second, b, n, &v, 1);
    (subtract ? oracle_sub : oracle_add)(first, first, n + 1, second, n + 1);
    return first;
}

static void check_matrices(struct trial t)
{
    size_t n = t.an;
    limb *a = operand(t, n), *b = operand(t, n), *m = operand(t, 4);
    for (size_t i = 0; i < 4; i++)
        m[i] >>= 1;
    limb *r = room_for(n + 1), *s = memcpy(room_for(n + 1), b, n * sizeof(limb));
    apply_matrix(m, r, a, s, n);
    expect_equal(r, combination(a, m[0], b, m[2], n, false), n + 1);
    expect_equal(s, combination(a, m[1], b, m[3], n, false), n + 1);
    r = room_for(n), s = copy_of(b, n);
    apply_inverse_matrix(m, r, a, s, n);
    expect_equal(r, combination(a, m[3], b, m[1], n, true), n);
    expect_equal(s, combination(b, m[0], a, m[2], n, true), n);
}

static void check_shifts(struct trial t)
{
    size_t n = t.an, offset = t.bn - 1;
    unsigned bits = random_limb() % LIMB_BITS;
    limb *a = operand(t, n), *shifted = room_for(n + 1), power = (limb)1 << bits;
    oracle_mul(shifted, a, n, &power, 1);
    limb *low = room_for(n + offset), *high = room_under(a, n, offset);
    memcpy(low, a, n * sizeof(limb));
    expect(shift_left(low + offset, low, n, bits) == shifted[n], "bits out at the top");
    expect_equal(low + offset, shifted, n);
    if (bits == 0)
        return;
    expect(shift_right(high, high + offset, n, LIMB_BITS - bits) == shifted[0], "bits out below");
    expect_equal(high, shifted + 1, n);
}

/* Here bn is a length. */
static void check_carry_chain(struct trial t)
{
    limb *a = operand(t, t.an), *b = operand(t, t.bn), *wanted = room_for(t.an),
         *r = room_for(t.an);
    for (int subtracts = 0; subtracts < 2; subtracts++) {
        limb carry = (subtracts ? oracle_sub : oracle_add)(wanted, a, t.an, b, t.bn);
        expect(carry_chain(subtracts, r, a, t.an, b, t.bn) == carry, "carry");
        expect(carry_chain(subtracts, a, a, t.an, b, t.bn) == carry, "carry, in place");
        expect_equal(r, wanted, t.an);
        expect_equal(a, wanted, t.an);
    }
}

static const struct sizes LINEAR[] = {
    {UP_TO(80), UP_TO(10)}, {{81, 340, 1}, {1, 41, 20}}, {AROUND(4096), UP_TO(2)}, {{0}, {0}}};

const struct row linear_rows[] = {
    {"add", check_add, LINEAR, ANY_ORDER | EVERY_PLACEMENT},
    {"sub", check_sub, LINEAR, ANY_ORDER | EVERY_PLACEMENT},
    {"carry_chain", check_carry_chain, SIZES({UP_TO(20), UP_TO(20)})},
    {"mul_1", check_mul_1, LINEAR, ANY_ORDER | EVERY_PLACEMENT},
    {"matrices", check_matrices, SIZES({UP_TO(130)}), EVERY_PLACEMENT},
    {"shifts", check_shifts, LINEAR, ANY_ORDER | EVERY_PLACEMENT},
    {0},
};
