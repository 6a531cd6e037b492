/* The folds of fold.h, a block at a time. With b = 2^52, each block of a is multiplied by the
 * residue of a power of b^8. A residue has up to two digits, so a sum of such products has ten
 * columns: it is two blocks, which join the next fold. */
#include "kernels/division/remainder_by_digits.h"

#include "kernels/digits.h"
#include "kernels/division/fold.h"

enum { FOLDED_BLOCKS = 8, FOLDED_LIMBS = FOLDED_BLOCKS * BLOCK_BYTES / LIMB_BYTES };
enum { SUM_BLOCKS = 2, TERMS = FOLDED_BLOCKS + SUM_BLOCKS, SUM_COLUMNS = LANES + 2 };
_Static_assert(FOLDED_BLOCKS % 2 == 0, "a fold is whole limbs");

/* Residues of a small d are below 2 d. Those of any other are below the shifted d. */
struct modulus {
    bool is_small;
    struct small_limb small;
    struct normal_limb normal;
};

INLINE limb times(limb x, limb y, struct modulus m)
{
    return m.is_small ? reduce_small(x * y, m.small) : reduce(product_of(x, y), m.normal);
}

/* Lanes that stay, and that belong one and two lanes up. Each is below TERMS b. */
struct products {
    vec level, one_up[2], two_up;
};

INLINE struct products first_block(vec digits)
{
    return (struct products){low_digits(digits), {v_zero(), v_zero()}, v_zero()};
}

INLINE void add_block(struct products *p, vec digits, vec power, struct modulus m)
{
    p->level = v_mad_low(p->level, digits, power);
    p->one_up[0] = v_mad_high(p->one_up[0], digits, power);
    if (!m.is_small) {
        p->one_up[1] = v_mad_low(p->one_up[1], digits, v_shr(power, DIGIT_BITS));
        p->two_up = v_mad_high(p->two_up, digits, v_shr(power, DIGIT_BITS));
    }
}

INLINE void slide_into_columns(vec *columns, struct products p, struct modulus m)
{
    vec zero = v_zero(), one_up = v_add(p.one_up[0], p.one_up[1]);
    columns[0] = m.is_small ? p.level : v_add(p.level, v_slide_up(p.two_up, zero, 2));
    columns[1] = m.is_small ? zero : v_slide_up(zero, p.two_up, 2);
    columns[0] = v_add(columns[0], v_slide_up(one_up, zero, 1));
    columns[1] = v_add(columns[1], v_slide_up(zero, one_up, 1));
}

/* The first fold takes the top of a, up to TERMS blocks. */
INLINE void fold_blocks(vec *sum, const limb *a, size_t n, const vec *power, struct modulus m)
{
    size_t blocks = blocks_in(n);
    size_t folds = blocks > TERMS ? ceil_div(blocks - TERMS, FOLDED_BLOCKS) : 0;
    const limb *from = a + folds * FOLDED_LIMBS;
    n -= folds * FOLDED_LIMBS;
    struct products p = first_block(load_block(from, n, 0));
    UNROLLED
    for (size_t i = 1; i < TERMS; i++)
        if (i * BLOCK_BYTES < n * LIMB_BYTES)
            add_block(&p, load_block(from, n, i), power[i], m);
    for (slide_into_columns(sum, p, m); from != a; slide_into_columns(sum, p, m)) {
        enum { READABLE = FOLDED_LIMBS + LANES };
        from -= FOLDED_LIMBS;
        p = first_block(load_block(from, READABLE, 0));
        UNROLLED
        for (size_t i = 1; i < FOLDED_BLOCKS; i++)
            add_block(&p, load_block(from, READABLE, i), power[i], m);
        struct digit_carry carry = no_digit_carry();
        UNROLLED
        for (size_t i = 0; i < SUM_BLOCKS; i++)
            add_block(&p, carry_quickly(sum[i], &carry), power[FOLDED_BLOCKS + i], m);
    }
}

/* The residues of the powers of b, and of b^8 in every lane. */
struct powers {
    limb of_digit[SUM_COLUMNS];
    vec of_block[TERMS];
};

INLINE void find_block_powers(struct powers *p, struct modulus m)
{
    limb *of_digit = p->of_digit, of_block[TERMS];
    of_digit[1] = m.is_small ? reduce_small(DIGIT_MAX + 1, m.small) : DIGIT_MAX + 1;
    UNROLLED
    for (size_t i = 2; i <= LANES; i *= 2)
        of_digit[i] = times(of_digit[i / 2], of_digit[i / 2], m);
    UNROLLED
    for (size_t i = 1; i < TERMS; i++) {
        of_block[i] = i == 1 ? of_digit[LANES] : times(of_block[i / 2], of_block[i - i / 2], m);
        p->of_block[i] = v_splat(of_block[i]);
    }
}

/* Those that the folds need not wait for. */
INLINE void find_other_powers(limb *of_digit, struct modulus m)
{
    UNROLLED
    for (size_t i = 3; i < (size_t)SUM_COLUMNS - m.is_small; i++)
        if ((i & (i - 1)) != 0)
            of_digit[i] = times(of_digit[i / 2], of_digit[i - i / 2], m);
}

INLINE limb remainder_of_columns(const lane *columns, const limb *of_digit, limb d,
                                 struct modulus m)
{
    _Static_assert(4 * TERMS <= 64, "columns are below 2^58, so the total is below 2^126");
    struct pair total = {columns[0], 0};
    UNROLLED
    for (size_t i = 1; i < (size_t)SUM_COLUMNS - m.is_small; i++) {
        struct pair product = product_of(columns[i], of_digit[i]);
        total = pair_sum(total, product.high, product.low);
    }
    limb rest = m.is_small ? reduce_small(total.high, m.small) : reduce(total, m.normal);
    if (m.is_small)
        divide_limb(choose_below(rest, d, rest, rest - d), total.low, d, &rest);
    return m.is_small || m.normal.shift == 0 ? rest : rest % d;
}

INLINE void find_remainders(limb *r, size_t count, const limb *a, size_t n, size_t part, limb d,
                            struct modulus m)
{
    struct powers p;
    find_block_powers(&p, m);
    for (size_t i = count; i-- > 0; n = i * part) {
        vec sum[SUM_BLOCKS];
        fold_blocks(sum, a + i * part, n - i * part, p.of_block, m);
        if (i == count - 1)
            find_other_powers(p.of_digit, m);
        __asm__("" : "+m"(sum)); /* lanes are quicker to load than to extract */
        r[i] = remainder_of_columns((const lane *)sum, p.of_digit, d, m);
    }
}

INLINE void by_any_limb(limb *r, size_t count, const limb *a, size_t n, size_t part, limb d)
{
    if (is_small_limb(d))
        find_remainders(r, count, a, n, part, d,
                        (struct modulus){true, .small = {d, LIMB_MAX / d}});
    else
        find_remainders(r, count, a, n, part, d, (struct modulus){.normal = normalize_limb(d)});
}

limb remainder_by_digits(const limb *a, size_t n, limb d)
{
    limb r = 0;
    by_any_limb(&r, 1, a, n, n, d);
    return r;
}

void remainders_by_digits(limb *r, size_t count, const limb *a, size_t n, size_t part, limb d)
{
    by_any_limb(r, count, a, n, part, d);
}
