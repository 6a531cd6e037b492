/* A number is congruent, modulo a limb d, to the sum of its limbs times the residues of the powers
 * of B = 2^64. Those products do not wait for one another, as the steps of a division do. */
#ifndef DOTGMP_KERNELS_DIVISION_FOLD_H
#define DOTGMP_KERNELS_DIVISION_FOLD_H

#include "kernels/division/scalar_one_limb.h"
#include "kernels/division/steps.h"

/* A limb d, made ready for division by products. */
struct normal_limb {
    unsigned shift;
    limb d;       /* shifted until its top bit is set */
    limb inverse; /* B^2 = (B + inverse) d + square */
    limb square;  /* from 1 to d */
};

INLINE struct normal_limb normalize_limb(limb d)
{
    struct normal_limb normal = {.shift = leading_zeros(d), .d = d << leading_zeros(d)};
    normal.inverse = divide_limb(~normal.d, LIMB_MAX, normal.d, &normal.square);
    normal.square++;
    return normal;
}

/* Moller and Granlund's remainder of two limbs by m.d, for u.high < m.d. */
INLINE limb reduce(struct pair u, struct normal_limb m)
{
    CHECK(u.high < m.d);
    struct pair q = pair_sum(product_of(u.high, m.inverse), u.high + 1, u.low);
    limb rest = u.low - q.high * m.d;
    rest = choose_below(q.low, rest, rest + m.d, rest);
    return LIKELY(rest < m.d) ? rest : opaque(rest - m.d);
}

struct small_limb {
    limb d, inverse; /* LIMB_MAX / d */
};

/* Congruent to x, and below 2 d: Barrett's estimate of x / d is short by less than 2. */
INLINE limb reduce_small(limb x, struct small_limb m)
{
    return x - product_of(x, m.inverse).high * m.d;
}

/*            limbs in a sum   residues
 *   SMALL    2                below 2 d
 *   NARROW   2                below d
 *   WIDE     3                at most the shifted d */
enum width { SMALL, NARROW, WIDE };
enum { MOST_FOLDED = 8, SUM_LIMBS = 3 };

struct sum {
    limb at[SUM_LIMBS];
};

struct residues {
    limb d;
    struct normal_limb normal;
    limb power[MOST_FOLDED + SUM_LIMBS]; /* of B */
};

INLINE size_t limbs_in_sum(enum width width)
{
    return width == WIDE ? SUM_LIMBS : 2;
}

/* A fold of `count` limbs adds a limb to count + 1 products, each at most (B - 1) (d - 1). */
INLINE bool is_narrow(limb d, size_t count)
{
    return d <= LIMB_MAX / (count + 1);
}

/* Finds the powers that folds of `count` limbs need, for d not a power of two. Each is the product
 * of two earlier ones, so the chain is short. */
INLINE void find_residues(struct residues *m, limb d, size_t count, enum width width)
{
    m->d = d;
    if (width == SMALL) {
        struct small_limb small = {d, LIMB_MAX / d};
        m->power[1] = LIMB_MAX % d + 1;
        UNROLLED
        for (size_t i = 2; i <= count + 1; i++)
            m->power[i] = reduce_small(m->power[i / 2] * m->power[i - i / 2], small);
        return;
    }
    struct normal_limb normal = normalize_limb(d);
    m->normal = normal;
    unsigned shift = width == NARROW ? normal.shift : 0;
    limb one = (limb)1 << shift, shifted[MOST_FOLDED + SUM_LIMBS];
    shifted[1] = width == NARROW ? reduce((struct pair){0, one}, normal) : -normal.d;
    shifted[2] = width == NARROW ? reduce(product_of(normal.square, one), normal) : normal.square;
    UNROLLED
    for (size_t i = 1; i < count + limbs_in_sum(width); i++) {
        if (i > 2)
            shifted[i] = reduce(product_of(shifted[i / 2], m->power[i - i / 2]), normal);
        m->power[i] = shifted[i] >> shift;
    }
}

INLINE void add_term(struct sum *sum, limb a, const limb *power, enum width width)
{
    if (width == WIDE) {
        add_product(sum->at, a, power);
    } else {
        struct pair product = product_of(a, *power);
        add_pair(sum->at, product.high, product.low);
        CHECK(sum->at[1] >= product.high);
    }
}

/* Congruent to sum * B^count + {a, count}, for 1 <= count <= most. */
INLINE struct sum fold(struct sum sum, const limb *a, size_t count, size_t most,
                       const struct residues *m, enum width width)
{
    struct sum next = {{a[0]}};
    UNROLLED
    for (size_t i = 1; i < most; i++)
        if (i < count)
            add_term(&next, a[i], &m->power[i], width);
    UNROLLED
    for (size_t i = 0; i < limbs_in_sum(width); i++)
        add_term(&next, sum.at[i], &m->power[count + i], width);
    return next;
}

/* The same for any n >= 0 limbs, `most` at a time. */
INLINE struct sum fold_all(struct sum sum, const limb *a, size_t n, size_t most,
                           const struct residues *m, enum width width)
{
    size_t odd = n % most;
    if (odd != 0)
        sum = fold(sum, a + n - odd, odd, most, m, width);
    for (const limb *end = a + n - odd; end != a; end -= most)
        sum = fold(sum, end - most, most, most, m, width);
    return sum;
}

INLINE limb remainder_of_sum(struct sum sum, const struct residues *m, enum width width)
{
    limb rest = 0;
    if (width == WIDE) {
        rest = reduce((struct pair){sum.at[1], sum.at[2]}, m->normal);
        rest = reduce((struct pair){sum.at[0], rest}, m->normal);
        return m->normal.shift == 0 ? rest : rest % m->d;
    }
    struct pair u = pair_sum(product_of(sum.at[1], m->power[1]), 0, sum.at[0]); /* below B d */
    divide_limb(u.high, u.low, m->d, &rest);
    return rest;
}

#endif
