/* Cases for gcds, cofactors, inverses and Jacobi symbols. */
#include "tests/soak/cases.h"
#include "tests/soak/integer.h"
#include "tests/soak/random.h"
#include "tests/soak/trial.h"

#include <stdlib.h>
#include <string.h>

static limb any_limb(void)
{
    limb x;
    random_fill_to_top(&x, 1);
    return one_in(2) ? x : (x >> random_between(0, LIMB_BITS - 1)) | 1;
}

/* x = a multiple of {factor, n}, plus or less a few limbs somewhere or nowhere. */
static void fill_near_multiple(limb *x, size_t xn, const limb *factor, size_t n)
{
    if (xn > n) {
        const limb *q = operand(xn - n);
        xn - n > n ? STOCK(mul, x, q, xn - n, factor, n) : STOCK(mul, x, factor, n, q, xn - n);
    } else {
        STOCK(rshift, x, factor, n, 8);
        STOCK(mul_1, x, x, n, random_between(1, 255));
    }
    size_t at = random_between(0, xn - 1);
    if (one_in(3))
        x[at] += one_in(2) ? 1 : -any_limb();
}

/* Pairs that Euclid's algorithm soon takes to a limb: numbers of the form 2^k - 1, or multiples of
 * one number, by 1 or by up to a limb, with a limb added or not. */
static void fill_few_steps(limb *a, size_t an, limb *b, size_t bn)
{
    if (one_in(5)) {
        memset(a, 0xff, an * sizeof(limb));
        memset(b, 0xff, bn * sizeof(limb));
        a[an - 1] >>= random_between(0, LIMB_BITS - 1);
        b[bn - 1] >>= random_between(0, LIMB_BITS - 1);
        return;
    }
    size_t bits = one_in(2) ? random_between(0, 2) : random_between(0, LIMB_BITS - 1);
    b[bn - 1] >>= one_in(2) ? bits : random_between(bits, LIMB_BITS - 1);
    limb carry = STOCK(mul_1, a, b, bn, random_between(1, (limb)1 << bits));
    if (an > bn)
        a[bn] = carry;
    STOCK(mul_1, b, b, bn, one_in(3) ? 1 : random_between(1, (limb)1 << bits));
    if (!one_in(3))
        (one_in(2) ? a : b)[0] += one_in(2) ? random_between(1, 5) : any_limb();
}

/* Operands for an >= bn. Over half are at or near a simple ratio, where quotients are long and the
 * top bits mislead. */
static void fill_pair(limb *a, size_t an, limb *b, size_t bn)
{
    random_fill(a, an);
    random_fill(b, bn);
    if (one_in(4)) {
        fill_few_steps(a, an, b, bn);
    } else if (one_in(2)) {
        size_t n = one_in(2) ? bn + 1 - random_shorter(bn) : random_shorter(bn);
        const limb *factor = operand(n);
        fill_near_multiple(a, an, factor, n);
        fill_near_multiple(b, bn, factor, n);
    } else if (one_in(3)) {
        a[an - 1] = any_limb();
        b[bn - 1] = one_in(4) ? random_between(1, 4) : any_limb();
    }
    a[an - 1] += a[an - 1] == 0;
    b[bn - 1] += b[bn - 1] == 0;
}

/* Most are of the few limbs that have methods of their own. */
static size_t gcd_size(size_t most)
{
    return random_size(one_in(4) ? most : min_size(most, 12));
}

static struct arguments gcd_1(size_t most)
{
    size_t n = gcd_size(most);
    limb *a = buffer(n), b;
    fill_pair(a, n, &b, 1);
    return ARGUMENTS(a, n, b);
}

/* GMP may write more of a result than its length. So the call is tried first, and the operands that
 * it spoils lie after the rest of that result. */
struct spoilt {
    limb *result, *a, *b;
    size_t an, bn, total;
};

static struct spoilt spoilt(size_t most)
{
    size_t an = gcd_size(most), bn = one_in(2) ? an : random_shorter(an), total = an + 2 * bn + 3;
    limb *result = buffer(total);
    struct spoilt x = {result, result + bn + 1, result + bn + an + 2, an, bn, total};
    fill_pair(x.a, an, x.b, bn);
    return x;
}

/* The same in a new buffer. */
static struct spoilt copy_of(struct spoilt x)
{
    limb *copy = memcpy(buffer(x.total), x.result, x.total * sizeof(limb));
    return (struct spoilt){copy,   copy + (x.a - x.result), copy + (x.b - x.result), x.an, x.bn,
                           x.total};
}

static struct arguments gcd(size_t most)
{
    struct spoilt x = spoilt(most);
    (one_in(2) ? x.a : x.b)[0] |= 1;
    struct spoilt y = copy_of(x);
    size_t gn = STOCK(gcd, y.result, y.a, y.an, y.b, y.bn);
    clobbered(x.result + gn, x.total - gn);
    return ARGUMENTS(x.result, x.a, x.an, x.b, x.bn);
}

static struct arguments gcdext(size_t most)
{
    struct spoilt x = spoilt(most), y = copy_of(x);
    ptrdiff_t sn = 0;
    STOCK(gcdext, y.a, y.result, &sn, y.a, y.an, y.b, y.bn);
    clobbered(x.result + labs(sn), x.total - (size_t)labs(sn));
    return ARGUMENTS(buffer(x.bn), x.result, buffer(1), x.a, x.an, x.b, x.bn);
}

/* Half run Euclid's algorithm backwards from near a place where hgcd2 stops or narrows. */
static struct arguments hgcd2(UNUSED size_t most)
{
    limb pair[2][2];
    fill_pair(pair[0], 2, pair[1], 2);
    double_limb x[2] = {(double_limb)pair[0][1] << LIMB_BITS | pair[0][0],
                        (double_limb)pair[1][1] << LIMB_BITS | pair[1][0]};
    if (one_in(2)) {
        x[0] = ((double_limb)1 << (one_in(2) ? 65 : 96)) + any_limb() - any_limb();
        x[1] %= x[0];
        for (size_t to = 1; !one_in(50); to = !to) {
            double_limb sum;
            if (__builtin_mul_overflow(x[!to], one_in(16) ? any_limb() : random_between(1, 3),
                                       &sum) ||
                __builtin_add_overflow(sum, x[to], &sum))
                break;
            x[to] = sum;
        }
    }
    return ARGUMENTS(x[0] >> LIMB_BITS, x[0], x[1] >> LIMB_BITS, x[1], buffer(4));
}

static struct arguments jacobi_base(UNUSED size_t most)
{
    return ARGUMENTS(one_in(20) ? 0 : any_limb(), max_size(any_limb() | 1, 3), random_limb() % 64);
}

struct integers {
    struct integer *a, *b;
};

/* In either order. One may be 0, or they may be the same integer. */
static struct integers integers(size_t most)
{
    size_t an = gcd_size(most), bn = one_in(2) ? an : random_shorter(an);
    struct integer *a = integer(an), *b = integer(bn);
    fill_pair(a->limbs, an, b->limbs, bn);
    if (one_in(30))
        b->size = 0;
    if (one_in(30))
        b = a;
    return one_in(2) ? (struct integers){a, b} : (struct integers){b, a};
}

/* Often an operand, unless that is already a result. */
static struct integer *result_for(struct integers *unused, size_t n)
{
    struct integer **operand = one_in(2) ? &unused->a : &unused->b, *z = *operand;
    if (z == NULL || !one_in(3))
        return new_result(n);
    unused->a = unused->a == z ? NULL : unused->a;
    unused->b = unused->b == z ? NULL : unused->b;
    return result(z);
}

static size_t longer_of(struct integers x)
{
    return max_size(limb_count(x.a), limb_count(x.b));
}

static struct arguments mpz_gcd(size_t most)
{
    struct integers x = integers(most), unused = x;
    return ARGUMENTS(result_for(&unused, one_in(2) ? 1 : longer_of(x)), x.a, x.b);
}

static struct arguments mpz_gcdext(size_t most)
{
    struct integers x = integers(most), unused = x;
    struct integer *g = result_for(&unused, one_in(2) ? 1 : longer_of(x));
    struct integer *s = result_for(&unused, longer_of(x));
    struct integer *t = one_in(3) ? NULL : result_for(&unused, longer_of(x));
    return ARGUMENTS(g, s, t, x.a, x.b);
}

static struct arguments mpz_invert(size_t most)
{
    struct integers x = integers(most), unused = x;
    if (x.b->size == 0)
        x = (struct integers){x.b, x.a};
    if (x.b->size == 0)
        x.b = integer(1);
    return ARGUMENTS(result_for(&unused, limb_count(x.b)), x.a, x.b);
}

static struct arguments mpz_jacobi(size_t most)
{
    struct integers x = integers(most);
    x.b->limbs[0] |= one_in(2);
    return ARGUMENTS(x.a, x.b);
}

static struct arguments mpz_kronecker_si(size_t most)
{
    return ARGUMENTS(integer(gcd_size(most)), any_limb());
}

enum { GCD_LIMBS = 4000 };

const struct soak_case gcd_cases[] = {
    {"gcd_1", gcd_1, QUADRATIC_LIMBS, RETURNS_LIMB},
    {"gcd", gcd, GCD_LIMBS, RETURNS_LIMB},
    {"gcdext", gcdext, GCD_LIMBS, RETURNS_LIMB},
    {"hgcd2", hgcd2, 2, RETURNS_INT},
    {"jacobi_base", jacobi_base, 1, RETURNS_INT},
    {"mpz_gcd", mpz_gcd, QUADRATIC_LIMBS, RETURNS_NOTHING},
    {"mpz_gcdext", mpz_gcdext, QUADRATIC_LIMBS, RETURNS_NOTHING},
    {"mpz_invert", mpz_invert, QUADRATIC_LIMBS, RETURNS_INT},
    {"mpz_jacobi", mpz_jacobi, GCD_LIMBS, RETURNS_INT},
    {"mpz_kronecker_si", mpz_kronecker_si, QUADRATIC_LIMBS, RETURNS_INT},
    {0},
};
