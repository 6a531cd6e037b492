/* Here an is the length of the longer operand, and bn counts draws, which take each shape in turn.
 */
#include "tests/checker/checker.h"

#include <stdlib.h>
#include <string.h>

#include "kernels/division/scalar_one_limb.h"
#include "kernels/division/scalar_schoolbook.h"
#include "kernels/gcd/gcd.h"
#include "kernels/gcd/half.h"
#include "kernels/gcd/limbs.h"

enum shape {
    UNRELATED,
    COMMON_FACTOR,
    ONE_SHORTER,
    CHOSEN_QUOTIENTS,
    NEAR_A_RATIO,
    FEW_STEPS,
    SHAPES
};

struct operands {
    limb *a, *b;
    size_t n;
};

static size_t length_of(const limb *x, size_t n)
{
    while (n > 0 && x[n - 1] == 0)
        n--;
    return n;
}

static limb *padded(const limb *x, size_t xn, size_t n)
{
    limb *r = memset(room_for(n), 0, n * sizeof(limb));
    return memcpy(r, x, xn * sizeof(limb));
}

static limb short_limb(void)
{
    return random_limb() >> random_limb() % LIMB_BITS;
}

/* Runs Euclid's algorithm backwards from (a, b) until n limbs are full or, now and then, sooner.
 * Most quotients are tiny, and some have about the length at which a kernel changes its method. */
static void undo_steps(limb *a, limb *b, size_t n)
{
    limb next[n + 2];
    while (random_limb() % (40 * n) != 0) {
        limb q[2] = {1 + random_limb() % 3, 0};
        if (random_limb() % 8 == 0)
            q[0] = short_limb() | 1;
        if (random_limb() % 32 == 0)
            q[1] = short_limb();
        oracle_mul(next, a, n, q, 2);
        oracle_add(next, next, n + 2, b, n);
        if (length_of(next, n + 2) > n)
            return;
        memcpy(b, a, n * sizeof(limb));
        memcpy(a, next, n * sizeof(limb));
    }
}

/* Multiples of one number, by a few bits or by up to a limb, and perhaps a limb added to one. */
static void draw_few_steps(struct trial t, limb *a, limb *b)
{
    size_t n = t.an;
    limb *factor = operand(t, n), product[n + 1], bits = random_limb() % 2 ? 2 : random_limb() % 64;
    factor[n - 1] >>= bits;
    for (int i = 0; i < 2; i++) {
        oracle_mul(product, factor, n, &(limb){random_limb() % ((limb)1 << bits) | 1UL >> i}, 1);
        memcpy(i == 0 ? a : b, product, n * sizeof(limb));
    }
    if (random_limb() % 3 != 0)
        oracle_add(a, a, n, &(limb){short_limb()}, 1);
}

/* Two numbers of up to t.an limbs. One fills them, and neither is 0. */
static struct operands draw(struct trial t)
{
    size_t n = t.an, part = 1 + random_limb() % n;
    enum shape shape = t.bn % SHAPES;
    limb *a = operand(t, n), *b = operand(t, n);
    if (shape == COMMON_FACTOR && part < n) {
        const limb *factor = operand(t, part);
        oracle_mul(a, factor, part, operand(t, n - part), n - part);
        oracle_mul(b, factor, part, operand((struct trial){0}, n - part), n - part);
    } else if (shape == ONE_SHORTER) {
        b = padded(b, part, n);
        b[part - 1] >>= random_limb() % LIMB_BITS;
    } else if (shape == CHOSEN_QUOTIENTS) {
        a = padded(a, random_limb() % 2 ? part : 0, n);
        a[0] |= 1;
        b = padded(a, random_limb() % 2 ? n : 0, n);
        undo_steps(a, b, n);
    } else if (shape == NEAR_A_RATIO && n > 1) { /* the ends are those of a common factor */
        const limb *factor = operand(t, n - 1);
        oracle_mul(a, factor, n - 1, &(limb){random_limb() % 64}, 1);
        oracle_mul(b, factor, n - 1, &(limb){random_limb() % 64}, 1);
        a[part - 1] ^= short_limb();
    }
    if (shape == FEW_STEPS && n > 1)
        draw_few_steps(t, a, b);
    struct operands x = random_limb() % 2 ? (struct operands){a, b} : (struct operands){b, a};
    x.a[0] |= length_of(x.a, n) == 0;
    x.b[0] |= length_of(x.b, n) == 0;
    x.n = max_size(length_of(a, n), length_of(b, n));
    return x;
}

/* A copy that ends where the number does. */
static struct number number_of(const limb *x, size_t n)
{
    n = length_of(x, n);
    return (struct number){copy_of(x, n), n};
}

static void divide_long(limb *q, limb *r, struct number n, struct number d,
                        UNUSED const void *context)
{
    if (d.n == 1)
        r[0] = divide_by_hardware(q, n.limbs, n.n, d.limbs[0]);
    else
        schoolbook_divide(q, r, n.limbs, n.n, d.limbs, d.n);
}

static struct gcd_means means_for(size_t an, size_t bn)
{
    size_t vectors_from = random_limb() % 2 ? SIZE_MAX : 2 + random_limb() % bn;
    return (struct gcd_means){scratch_of(gcd_scratch_limbs(an, bn) * LIMB_BYTES), vectors_from,
                              divide_long, NULL};
}

static void expect_gcd(const limb *g, size_t gn, const limb *a, const limb *b, size_t n)
{
    limb *wanted = room_for(n);
    oracle_gcd(wanted, a, b, n);
    expect(gn == length_of(wanted, n), "wrong length");
    expect_equal(g, wanted, gn);
}

static void check_gcd(struct trial t)
{
    struct operands x = draw(t);
    bool swaps = x.a[x.n - 1] == 0;
    struct number a = number_of(swaps ? x.b : x.a, x.n), b = number_of(swaps ? x.a : x.b, x.n);
    struct gcd_means means = means_for(a.n, b.n);
    limb *g = (limb *[]){(limb *)a.limbs, (limb *)b.limbs, room_for(b.n)}[random_limb() % 3];
    expect_gcd(g, gcd(g, a, b, &means), x.a, x.b, x.n);
}

static void check_short_gcd(struct trial t)
{
    struct operands x = draw(t);
    limb g[2] = {gcd_of_limbs(x.a[0], x.b[0])};
    if (x.n == 1)
        expect_gcd(g, 1, x.a, x.b, 1);
    if (x.n == 2)
        expect_gcd(g, gcd_of_two_limbs(g, x.a, x.b), x.a, x.b, 2);
}

/* s a + t b = g, with s and t of opposite signs. */
static void expect_other_cofactor(const limb *s, ptrdiff_t sn, struct number g, struct number a,
                                  struct number b)
{
    size_t n = a.n;
    limb *t = room_for(n), *positive = room_for(2 * n), *negative = room_for(2 * n);
    ptrdiff_t tn = other_cofactor(t, s, sn, g, a, b, room_for(a.n + 2 * b.n));
    size_t length = (size_t)labs(tn);
    expect(length_of(t, length) == length && (sn > 0 ? tn <= 0 : tn > 0), "wrong length of t");
    oracle_mul(sn > 0 ? positive : negative, s, n, a.limbs, n);
    oracle_mul(sn > 0 ? negative : positive, padded(t, length, n), n, padded(b.limbs, b.n, n), n);
    oracle_add(negative, negative, 2 * n, g.limbs, g.n);
    expect_equal(negative, positive, 2 * n);
}

/* s a = g modulo b leaves s free modulo b / g. Then -b < 2 s g <= b fixes it, unless s = 0. */
static void check_extended_gcd(struct trial t)
{
    struct operands x = draw(t);
    size_t n = x.n;
    struct number a = number_of(x.a, n), b = number_of(x.b, n);
    struct gcd_means means = means_for(a.n, b.n);
    limb *g = room_for(b.n), *s = room_for(b.n);
    ptrdiff_t sn = 0;
    size_t gn = extended_gcd(g, s, &sn, a, b, &means);
    if (n == 1) {
        struct bezout found = extended_gcd_of_limbs(x.a[0], x.b[0]);
        expect(found.gcd == g[0] && found.s == sn * (int64_t)s[0] &&
                   (__int128)found.s * x.a[0] + (__int128)found.t * x.b[0] == g[0],
               "wrong on single limbs");
    }
    expect_gcd(g, gn, x.a, x.b, n);
    size_t length = (size_t)labs(sn);
    expect(length_of(s, length) == length, "a cofactor with zeros on top");
    g = padded(g, gn, n);
    s = padded(s, length, n);

    limb *product = room_for(2 * n), *rest = room_for(n);
    oracle_mul(product, s, n, x.a, n);
    if (sn > 0)
        oracle_sub(product, product, 2 * n, g, n);
    else
        oracle_add(product, product, 2 * n, g, n);
    oracle_mod(rest, product, 2 * n, x.b, n);
    expect(length_of(rest, n) == 0, "not a cofactor");

    const limb *bound = padded(x.b, n, 2 * n);
    oracle_mul(product, s, n, g, n);
    oracle_add(product, product, 2 * n, product, 2 * n);
    expect(sn > 0 ? !oracle_less(bound, product, 2 * n) : oracle_less(product, bound, 2 * n),
           "not the least cofactor");
    if (a.n >= b.n)
        expect_other_cofactor(s, sn, (struct number){g, gn}, a, b);
}

static void check_jacobi(struct trial t)
{
    struct operands x = draw(t);
    if (x.a[x.n - 1] == 0)
        x = (struct operands){x.b, x.a, x.n};
    struct number a = number_of(x.a, x.n), b = number_of(x.b, x.n);
    struct gcd_means means = means_for(a.n, b.n);
    int wanted = oracle_jacobi(x.a, x.b, x.n);
    expect(jacobi(a, b, 0, &means) == wanted, "wrong symbol");
    if (x.n == 1 && x.b[0] % 2 == 1)
        expect(jacobi_of_limbs(x.a[0], x.b[0], NEGATED) == -wanted, "wrong on single limbs");
}

/* The contract in kernels/gcd/half.h, a run of like subtractions at a time. */
static bool oracle_half_gcd(limb m[2][2], double_limb a, double_limb b)
{
    double_limb x[2] = {a, b}, least = (double_limb)1 << 65;
    for (bool first = true;; first = false) {
        int i = x[0] <= x[1];
        if (x[!i] < least || x[i] - x[!i] < least)
            return !first;
        limb q = first ? 1 : (limb)((x[i] - least) / x[!i]);
        x[i] -= q * x[!i];
        m[0][!i] += q * m[0][i];
        m[1][!i] += q * m[1][i];
        if ((first || x[i] < x[!i]) && (x[0] | x[1]) >> 96 == 0 && least >> 65 == 1) {
            x[0] >>= 32;
            x[1] >>= 32;
            least >>= 32;
        }
    }
}

/* The operands grow from near one of the two places where it stops. */
static void check_half_gcd(struct trial t)
{
    for (int i = 0; i < 1000; i++) {
        limb a[2] = {short_limb(), (limb)1 << (i % 2 ? 32 : 1)}, b[2] = {short_limb(), 0};
        a[1] -= random_limb() % 2;
        a[0] = random_limb() % 2 ? a[0] : ~a[0];
        b[1] = short_limb() % (a[1] + 1);
        undo_steps(a, b, 2);
        struct wide x = {a[0], a[1]}, y = {b[0], b[1]};
        if (t.pattern == RANDOM)
            x.high = short_limb();
        for (int order = 0; order < 2; order++) {
            struct wide first = order ? x : y, second = order ? y : x;
            limb wanted[2][2] = {{1, 0}, {0, 1}};
            struct matrix m = {1, 0, 0, 1};
            expect(half_gcd(&m, first, second) ==
                       oracle_half_gcd(wanted, join_wide(first), join_wide(second)),
                   "wrong about whether there is a step");
            expect(memcmp(&m, wanted, sizeof m) == 0, "wrong matrix");
        }
    }
}

#define SHORT                                                                                      \
    SIZES({UP_TO(4), UP_TO(40 * SHAPES)}, {{5, 12, 1}, UP_TO(2 * SHAPES)},                         \
          {ONLY(21), UP_TO(SHAPES)})
#define LONG SIZES({{62, 66, 1}, UP_TO(SHAPES)})

const struct row gcd_rows[] = {
    {"gcd", check_gcd, SHORT, ANY_ORDER},
    {"gcd, short", check_short_gcd, SIZES({UP_TO(2), UP_TO(100 * SHAPES)}), ANY_ORDER},
    {"gcd, extended", check_extended_gcd, SHORT, ANY_ORDER},
    {"gcd, half", check_half_gcd, SIZES({ONLY(2), UP_TO(4)}), ANY_ORDER},
    {"jacobi", check_jacobi, SHORT, ANY_ORDER},
    {"gcd, long", check_gcd, LONG, ANY_ORDER | HARDWARE_ONLY},
    {"gcd, extended and long", check_extended_gcd, LONG, ANY_ORDER | HARDWARE_ONLY},
    {"jacobi, long", check_jacobi, LONG, ANY_ORDER | HARDWARE_ONLY},
    {0},
};
