/* Cases for the arithmetic of mpz and mpq, mostly on the few limbs at which we take it. */
#include "tests/soak/cases.h"
#include "tests/soak/integer.h"
#include "tests/soak/random.h"
#include "tests/soak/trial.h"

#include <string.h>

static size_t few_limbs(size_t most)
{
    return one_in(2) ? random_between(0, 2)
                     : random_between(0, one_in(4) ? most >> random_between(0, 2) : 9);
}

/* Short top limbs decide whether a result needs one limb more. */
static struct integer *shortened(struct integer *z)
{
    size_t n = limb_count(z);
    if (n > 0 && one_in(2))
        z->limbs[n - 1] = z->limbs[n - 1] >> random_between(0, LIMB_BITS - 1) | 1;
    return z;
}

static struct integer *any_integer(size_t most)
{
    return shortened(integer(few_limbs(most)));
}

static struct integer *any_result(struct integer *a, struct integer *b, size_t n)
{
    return one_in(3) ? result(one_in(2) ? a : b) : new_result(n);
}

static struct arguments sum(size_t most)
{
    struct integer *a = any_integer(most), *b = one_in(2) ? any_integer(most) : NULL;
    size_t n = limb_count(a);
    if (b == NULL) { /* one whose top limbs cancel a's */
        size_t from = random_between(0, n);
        b = one_in(8) ? a : integer(n);
        memmove(b->limbs + from, a->limbs + from, (n - from) * sizeof(limb));
    }
    return ARGUMENTS(any_result(a, b, max_size(n, limb_count(b))), a, b);
}

static struct arguments copy(size_t most)
{
    struct integer *a = any_integer(most);
    return ARGUMENTS(any_result(a, a, limb_count(a)), a);
}

static struct arguments product(size_t most)
{
    struct integer *a = any_integer(most), *b = one_in(8) ? a : any_integer(most);
    return ARGUMENTS(shortened(any_result(a, b, limb_count(a) + limb_count(b))), a, b);
}

static struct arguments product_by_limb(size_t most)
{
    struct integer *a = any_integer(most);
    limb b;
    random_fill(&b, 1);
    return ARGUMENTS(shortened(any_result(a, a, limb_count(a) + 1)), a, b >> (one_in(2) ? 0 : 40));
}

/* z = z * factor, for a z with a limb to spare. */
static void scale(struct integer *z, limb factor)
{
    size_t n = limb_count(z);
    limb top = n > 0 ? STOCK(mul_1, z->limbs, z->limbs, n, factor) : 0;
    if (top != 0) {
        z->limbs[n] = top;
        z->size = signed_size(n + 1, z->size < 0);
    }
}

static struct arguments exact_division_by_gcd(size_t most)
{
    struct integer *d = shortened(integer(one_in(2) ? 1 : 1 + few_limbs(most)));
    struct integer *q = any_integer(most), *a = integer(limb_count(q) + limb_count(d));
    d->size = (int)limb_count(d);
    STOCK(mpz_mul, a, q, d);
    return ARGUMENTS(any_result(a, d, limb_count(q)), a, d);
}

static struct arguments exact_division(size_t most)
{
    struct arguments call = exact_division_by_gcd(most);
    struct integer *a = (struct integer *)call.word[1];
    if (a->size != 0 && one_in(4)) /* against GMP's rules, but its result is repeatable */
        a->limbs[0] = (a->limbs[0] + 2) | 1;
    ((struct integer *)call.word[2])->size *= one_in(2) ? 1 : -1;
    return call;
}

/* Its parts share small factors with others, and need not be in lowest terms. */
static struct fraction *any_fraction(size_t most)
{
    bool is_short = !one_in(4);
    struct fraction *x =
        fraction(is_short ? !one_in(10) : few_limbs(most), is_short ? 1 : 1 + few_limbs(most));
    struct integer *parts[] = {&x->numerator, &x->denominator};
    for (size_t i = 0; i < 2; i++) {
        struct integer *z = shortened(parts[i]);
        if (limb_count(z) == 1 && one_in(6))
            z->limbs[0] = 1;
        if (limb_count(z) < (size_t)z->room && one_in(2))
            scale(z, (limb[]){6, 30, 1024, 1000003}[random_between(0, 3)]);
    }
    return x;
}

static struct arguments comparison(size_t most)
{
    struct fraction *x = any_fraction(most), *y = one_in(10) ? x : any_fraction(most);
    if (one_in(4) && y->denominator.size == 1 && x->denominator.size == 1)
        y->denominator.limbs[0] = x->denominator.limbs[0];
    if (one_in(4) && limb_count(&y->numerator) == 1 && limb_count(&x->numerator) == 1)
        y->numerator.limbs[0] = x->numerator.limbs[0];
    return ARGUMENTS(x, y);
}

static struct arguments two_fractions(size_t most)
{
    struct arguments both = comparison(most);
    struct fraction *r = (struct fraction *)both.word[one_in(2)];
    if (one_in(2)) {
        r = (struct fraction *)new_result(2);
        new_result(2);
    }
    result(&r->numerator);
    result(&r->denominator);
    return ARGUMENTS(r, both.word[0], both.word[1]);
}

static struct arguments quotient_of_fractions(size_t most)
{
    struct arguments call;
    do {
        trial_begin();
        call = two_fractions(most);
    } while (((struct fraction *)call.word[2])->numerator.size == 0);
    return call;
}

enum { MOST = 220 };

const struct soak_case integer_cases[] = {
    {"mpz_add", sum, MOST, RETURNS_NOTHING},
    {"mpz_sub", sum, MOST, RETURNS_NOTHING},
    {"mpz_set", copy, MOST, RETURNS_NOTHING},
    {"mpz_mul", product, MOST, RETURNS_NOTHING},
    {"mpz_mul_ui", product_by_limb, MOST, RETURNS_NOTHING},
    {"mpz_mul_si", product_by_limb, MOST, RETURNS_NOTHING},
    {"mpz_addmul", product, MOST, RETURNS_NOTHING},
    {"mpz_submul", product, MOST, RETURNS_NOTHING},
    {"mpz_addmul_ui", product_by_limb, MOST, RETURNS_NOTHING},
    {"mpz_submul_ui", product_by_limb, MOST, RETURNS_NOTHING},
    {"mpz_divexact", exact_division, MOST, RETURNS_NOTHING},
    {"mpz_divexact_gcd", exact_division_by_gcd, MOST, RETURNS_NOTHING},
    {"mpq_add", two_fractions, MOST, RETURNS_NOTHING},
    {"mpq_sub", two_fractions, MOST, RETURNS_NOTHING},
    {"mpq_mul", two_fractions, MOST, RETURNS_NOTHING},
    {"mpq_div", quotient_of_fractions, MOST, RETURNS_NOTHING},
    {"mpq_cmp", comparison, MOST, RETURNS_INT},
    {0},
};
