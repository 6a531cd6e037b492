/* The paper's own routines. They have no plain-C twin, so the portable checker has no rows here. */
#include "tests/checker/checker.h"

#include "tools/bench/paper/variants.h"

#ifdef DOTGMP_PORTABLE
const struct row paper_rows[] = {{0}};
#else

static void check_paper_sums(struct trial t)
{
    static sum_function *const VARIANTS[][2] = {
        {paper_add_2, paper_sub_2},     {paper_add_4, paper_sub_4}, {paper_add_8, paper_sub_8},
        {intrinsic_add, intrinsic_sub}, {plain_add, plain_sub},
    };
    size_t n = t.an;
    limb *a = operand(t, n), *b = operand(t, n), *wanted = room_for(n), *r = room_for(n);
    for (size_t subtract = 0; subtract <= 1; subtract++) {
        limb carry = (subtract ? oracle_sub : oracle_add)(wanted, a, n, b, n);
        for (size_t v = 0; v < sizeof VARIANTS / sizeof VARIANTS[0]; v++) {
            for (size_t i = 0; i < n; i++)
                r[i] = ~wanted[i];
            expect(VARIANTS[v][subtract](r, a, b, n) == carry, "carry");
            expect_equal(r, wanted, n);
        }
    }
}

static void check_paper_4x4(struct trial t)
{
    limb *a = operand(t, 4), *b = operand(t, 4), *r = room_for(8);
    paper_mul_4x4(r, a, b);
    expect(oracle_is_product(r, a, 4, b, 4), "wrong product");
}

enum { DIGIT_BITS = 52 };

/* n limbs with the value of n digits, a bit at a time. */
static limb *from_digits(const limb *digits, size_t n)
{
    limb *x = room_for(n);
    for (size_t i = 0; i < n; i++) {
        expect(digits[i] >> DIGIT_BITS == 0, "a digit is too large");
        x[i] = 0;
    }
    for (size_t bit = 0; bit < n * DIGIT_BITS; bit++)
        x[bit / LIMB_BITS] |= (digits[bit / DIGIT_BITS] >> bit % DIGIT_BITS & 1) << bit % LIMB_BITS;
    return x;
}

static void check_paper_5x5(struct trial t)
{
    limb *a = operand(t, 5), *b = operand(t, 5), *r = room_for(10);
    for (size_t i = 0; i < 5; i++) {
        a[i] >>= LIMB_BITS - DIGIT_BITS;
        b[i] >>= LIMB_BITS - DIGIT_BITS;
    }
    paper_mul_5x5(r, a, b);
    expect(oracle_is_product(from_digits(r, 10), from_digits(a, 5), 5, from_digits(b, 5), 5),
           "wrong product");
}

/* The products have one size, so theirs only count repeats. */
const struct row paper_rows[] = {
    {"paper_sums", check_paper_sums, SIZES({UP_TO(80)}, {AROUND(512)})},
    {"paper_4x4", check_paper_4x4, SIZES({UP_TO(20)})},
    {"paper_5x5", check_paper_5x5, SIZES({UP_TO(20)})},
    {0},
};
#endif
