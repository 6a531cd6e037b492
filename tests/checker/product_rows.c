#include "tests/checker/checker.h"

#include "kernels/mul/mul.h"
#include "kernels/ntt/primes.h"
#include "kernels/tasks.h"

#include <string.h>

typedef void product_kernel(limb *r, const limb *a, size_t an, const limb *b, size_t bn);

/* Operands of one length are also tried as a square. */
static void check_product(struct trial t, product_kernel *kernel)
{
    limb *a = operand(t, t.an), *b = operand(t, t.bn), *r = room_for(t.an + t.bn);
    kernel(r, a, t.an, b, t.bn);
    expect(oracle_is_product(r, a, t.an, b, t.bn), "wrong product");
    if (t.an != t.bn)
        return;
    r = room_for(2 * t.an);
    kernel(r, a, t.an, a, t.an);
    expect(oracle_is_product(r, a, t.an, a, t.an), "wrong square");
}

static void by_scalar(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    limb top = a == b ? sqr_scalar(r, a, an) : mul_scalar(r, a, an, b, bn);
    expect(top == r[an + bn - 1], "top limb");
}

static void by_short(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    limb top = short_products[an - 1][bn - 1](r, a, an, b);
    expect(top == r[an + bn - 1], "top limb");
}

static void by_basecase(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    limb top = a == b ? dot_sqr(r, a, an) : dot_mul(r, a, an, b, bn);
    expect(top == r[an + bn - 1], "top limb");
}

static void by_unrolled(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    limb top = a == b ? unrolled_sqr(r, a, an) : unrolled_mul(r, a, an, b, bn);
    expect(top == r[an + bn - 1], "top limb");
}

static void by_karatsuba(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    karatsuba_mul(r, a, an, b, bn, scratch_of(KARATSUBA_SCRATCH_BYTES(an)));
}

static void by_ntt(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    ntt_mul(r, a, an, b, bn, scratch_of(ntt_scratch_bytes(an, bn)));
}

static void by_ladder(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    mul_any(r, a, an, b, bn, scratch_of(mul_scratch_bytes(an, bn)));
}

static void check_short(struct trial t)
{
    check_product(t, by_short);
}

static void check_scalar(struct trial t)
{
    check_product(t, by_scalar);
}

static void check_basecase(struct trial t)
{
    check_product(t, by_basecase);
}

static void check_unrolled(struct trial t)
{
    check_product(t, by_unrolled);
}

static void check_karatsuba(struct trial t)
{
    check_product(t, by_karatsuba);
}

static void check_ntt(struct trial t)
{
    check_product(t, by_ntt);
}

/* Sizes count from one below each threshold. */
static void check_ladder(struct trial t)
{
    const size_t steps[] = {
        thresholds.short_square,     SHORT_LIMBS,    UNROLLED_LIMBS,       thresholds.karatsuba,
        thresholds.karatsuba_square, thresholds.ntt, thresholds.ntt_square};
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++)
        check_product((struct trial){steps[i] + t.an - 2, steps[i] + t.bn - 2, t.pattern},
                      by_ladder);
    check_product((struct trial){1000 + t.an, thresholds.ntt_lopsided + t.bn - 2, t.pattern},
                  by_ladder);
}

static void check_any_thresholds(struct trial t)
{
    use_thresholds(DRAWN);
    check_product(t, by_ladder);
}

static void check_low_product(struct trial t)
{
    size_t rn = t.an + random_limb() % (t.bn + 1);
    limb *a = operand(t, t.an), *b = operand(t, t.bn), *r = room_for(rn);
    limb *wanted = room_for(t.an + t.bn);
    oracle_mul(wanted, a, t.an, b, t.bn);
    dot_mul_low(r, rn, a, t.an, b, t.bn);
    expect_equal(r, wanted, rn);
}

/* The longest operands that get coefficients of this width. */
static size_t longest_operand(size_t primes, unsigned bits)
{
    size_t n = 0;
    for (size_t step = NTT_MAX_LIMBS; step > 0; step /= 2)
        if (ntt_exact_bits(primes, n + step) >= bits)
            n += step;
    return n;
}

/* an is the width of a coefficient, and bn the number of primes. (B^n - 1)^2 = B^2n - 2 B^n + 1. */
static void check_fullest_coefficients(struct trial t)
{
    size_t n = longest_operand(t.bn, (unsigned)t.an);
    struct ntt_plan plan = ntt_plan_pieces(t.bn, (unsigned)t.an, n, n);
    limb *a = operand(t, n), *r = room_for(2 * n);
    ntt_mul_by_plan(r, a, n, a, n, plan, scratch_of(ntt_scratch_bytes(n, n)));
    for (size_t i = 0; i < 2 * n; i++)
        expect(r[i] == (i < n ? (limb)(i == 0) : LIMB_MAX - (i == n)), "wrong square");
}

/* an is the log of a transform's length, and bn the number of primes. Tries the longest product
 * that fits, and the next. */
static void check_length_boundary(struct trial t)
{
    size_t length = (size_t)1 << t.an;
    unsigned bits = ntt_exact_bits(t.bn, length * 6);
    size_t fitting = length * bits / LIMB_BYTES / 2;
    for (size_t n = fitting; n < fitting + 3; n += 2) {
        struct ntt_plan plan = ntt_plan_pieces(t.bn, bits, n, n);
        expect(plan.length == (n == fitting ? length : 2 * length), "not at the boundary");
        limb *a = operand(t, n), *b = operand(t, n), *r = room_for(2 * n);
        ntt_mul_by_plan(r, a, n, b, n, plan, scratch_of(ntt_scratch_bytes(n, n)));
        expect(oracle_is_product(r, a, n, b, n), "wrong product");
    }
}

static void check_wrapped_at(struct trial t, size_t rn)
{
    size_t an = rn - random_limb() % 2 * (random_limb() % (rn / 3));
    size_t bn = an - random_limb() % (2 * an - rn);
    limb *a = operand(t, an), *b = an == bn ? a : operand(t, bn);
    limb *r = room_for(rn), *wanted = room_for(2 * rn), carry = 0;
    by_ladder(wanted, a, an, b, bn);
    carry = oracle_add(wanted, wanted, rn, wanted + rn, an + bn - rn);
    oracle_add(wanted, wanted, rn, &carry, 1);
    mul_wrapped(r, rn, a, an, b, bn, scratch_of(mul_wrapped_scratch_bytes(rn)));
    expect_equal(r, wanted, rn);
}

static void check_wrapped(struct trial t)
{
    use_thresholds(LEAST);
    size_t size = ntt_wrapping_size(t.an);
    struct ntt_plan plan;
    expect(t.an <= size && size < t.an + t.an / 4 + 48, "wrapping size out of range");
    expect(ntt_plan_wrapped(&plan, size, size), "no transform at the wrapping size");
    check_wrapped_at(t, t.an);
    check_wrapped_at(t, size);
}

static void check_wrapped_any_thresholds(struct trial t)
{
    use_thresholds(DRAWN);
    check_wrapped_at(t, random_limb() % 2 ? t.an : ntt_wrapping_size(t.an));
}

/* Backwards, and each task as any worker. */
static void run_tasks_in_disorder(const struct tasks *tasks)
{
    for (size_t i = tasks->count; i > 0; i--)
        tasks->perform(tasks->context, i - 1, random_limb() % tasks->workers);
}

static void check_shared(struct trial t)
{
    static const size_t WORKERS[] = {2, 3, 7, 16, 64, 1024};
    struct task_runner usual = task_runner;
    task_runner = (struct task_runner){WORKERS[random_limb() % 6], run_tasks_in_disorder};
    check_product(t, by_ntt);
    if (t.an == t.bn)
        check_wrapped_at(t, ntt_wrapping_size(t.an));
    task_runner = usual;
}

static void check_primes(struct trial t)
{
    const struct prime *prime = &ntt_primes()[t.an - 1];
    limb p = prime->field.p, top = (limb)1 << PRIME_BITS;
    expect(p < top && p > top - (top >> 12), "the bounds assume a prime this near to 2^48");
    expect(t.an == MAX_PRIMES || top - p < (limb)1 << 31, "cutting assumes three nearer still");
    for (limb d = 3; d * d <= p; d += 2)
        expect(p % d != 0, "not a prime");
    expect(prime->seeds[FORWARD].root_values[1] == p - 1, "the root has too small an order");
}

const struct row product_rows[] = {
    {"scalar", check_scalar, SIZES({UP_TO(27), UP_TO(27)}, {{28, 70, 7}, {1, 70, 3}}),
     EVERY_PLACEMENT},
    {"short", check_short,
     SIZES({{IFMA_LEAST_LIMBS, SHORT_LIMBS, 1}, {SHORT_LEAST_LIMBS, SHORT_LIMBS, 1}}),
     EVERY_PLACEMENT},
    {"basecase", check_basecase,
     SIZES({UP_TO(44), UP_TO(44)}, {{45, 140, 1}}, {AROUND(300), {1, 29, 2}},
           {AROUND(BASECASE_LIMBS)}, {AROUND(2 * BASECASE_LIMBS)},
           {ONLY(700), AROUND(BASECASE_LIMBS)}),
     EVERY_PLACEMENT},
    {"unrolled", check_unrolled, SIZES({UP_TO(UNROLLED_LIMBS), UP_TO(UNROLLED_LIMBS)}),
     EVERY_PLACEMENT},
    {"karatsuba", check_karatsuba,
     SIZES({{52, 270, 13}}, {{100, KARATSUBA_MAX_LIMBS, 350}, {70, KARATSUBA_MAX_LIMBS, 146}},
           {{140, KARATSUBA_MAX_LIMBS, 165}, {85, 300, 43}})},
    {"karatsuba, long", check_karatsuba,
     SIZES({{33, KARATSUBA_MAX_LIMBS, 1}}, {{60, 400, 7}, {40, 400, 5}},
           {{401, KARATSUBA_MAX_LIMBS, 21}, {79, 500, 13}}),
     HARDWARE_ONLY},
    {"low product", check_low_product, SIZES({UP_TO(30), UP_TO(30)}, {{190, 450, 19}}),
     EVERY_PLACEMENT},
    {"primes", check_primes, SIZES({UP_TO(MAX_PRIMES)}), ONES_ONLY},
    {"ntt", check_ntt,
     SIZES({{NTT_LEAST_LIMBS, 600, 13}}, {{600, 3000, 600}, {NTT_LEAST_LIMBS, 700, 171}})},
    {"ntt, long", check_ntt,
     SIZES({{41, 1100, 1}}, {{1100, 20000, 397}}, {{20000, 140000, 29989}, {65, 90000, 11003}}),
     HARDWARE_ONLY},
    {"ntt lengths", check_length_boundary, SIZES({{3, 9, 1}, {3, 4, 1}}), ANY_ORDER},
    {"ntt strips", check_length_boundary, SIZES({ONLY(13), ONLY(3)}), ONES_ONLY},
    {"ntt lengths, long", check_length_boundary, SIZES({{10, 16, 1}, {3, 4, 1}}), HARDWARE_ONLY},
    {"ntt shared", check_shared,
     SIZES({{32000, 150000, 23456}}, {{60000, 300000, 120000}, {3000, 50000, 23000}},
           {{64000, 110000, 19001}, {NTT_LEAST_LIMBS, 2000, 391}}),
     HARDWARE_ONLY},
    {"ntt rows, long", check_length_boundary, SIZES({ONLY(17), ONLY(4)}),
     ONES_ONLY | HARDWARE_ONLY},
    {"ntt bounds", check_fullest_coefficients,
     SIZES({{64, 68, 2}, ONLY(3)}, {{88, 92, 2}, ONLY(4)}), ONES_ONLY},
    {"ntt bounds, long", check_fullest_coefficients,
     SIZES({{60, 62, 2}, ONLY(3)}, {{84, 86, 2}, ONLY(4)}), ONES_ONLY | HARDWARE_ONLY},
    {"ladder", check_ladder, SIZES({UP_TO(3), UP_TO(3)})},
    {"ladder, any thresholds", check_any_thresholds,
     SIZES({{9, 130, 17}, {2, 130, 11}}, {{33, 300, 53}}, {{200, 900, 233}, {33, 250, 67}})},
    {"wrapped, any thresholds", check_wrapped_any_thresholds, SIZES({{16, 300, 19}})},
    {"wrapped", check_wrapped, SIZES({{41, 800, 9}})},
    {"wrapped, long", check_wrapped, SIZES({{800, 200000, 9973}}), HARDWARE_ONLY},
    {0},
};
