/* Operands are converted to digits once, and the result is carried once. In between, products are
 * columns, which may be negative. Sizes here count blocks.
 *
 *   a = |  a1  |  a0  |      a * b =  |    a1 b1    |    a0 b0    |
 *   b =  | b1  |  b0  |                    + | (a0 + a1)(b0 + b1) - a0 b0 - a1 b1 |
 */
#include "kernels/mul/karatsuba.h"

#include "kernels/mul/ifma_columns.h"

/* With a b of fewer blocks than these, the product is made directly. */
enum { LEAST_TO_SPLIT = 12, LEAST_LOPSIDED_TO_SPLIT = 16, LEAST_SQUARE_TO_SPLIT = 20 };
enum { SHORTEST = 5 };

/* A product's "spread" is the width of a range that holds its columns and zero, in units of 2^52.
 * A level adds two columns, subtracts two, and adds up to 3 for carries. That must stay within
 * 2^11 of zero, so a product with a wider spread than this is shrunk before it is used. */
enum { WIDEST_SPREAD = 1020, SHRUNK_SPREAD = 2 };

INLINE void make_block(vec *out, struct columns *c, const vec *a, const vec *b, size_t k,
                       size_t first, size_t end)
{
    add_tiles(c, a, b, k, first, end);
    out[k] = take_columns(c);
}

/* So short a product is a seventh faster in straight-line code. That pays for one more split. */
static NOINLINE void multiply_shortest(vec *out, const vec *a, const vec *b)
{
    struct columns c;
    columns_start(&c);
    UNROLLED
    for (size_t k = 0; k < (size_t)2 * SHORTEST; k++) {
        UNROLLED
        for (size_t q = 0; q < SHORTEST; q++)
            if (q <= k && k - q < SHORTEST)
                add_tile(&c, a[k - q], b + q);
        out[k] = take_columns(&c);
    }
}

/* For an >= bn. The number of tiles in a block rises, stays and falls: one loop for each. */
static NOINLINE void multiply_directly(vec *out, const vec *a, size_t an, const vec *b, size_t bn)
{
    if (a == b) {
        square_columns(out, a, an);
        return;
    }
    if (an == SHORTEST && bn == SHORTEST) {
        multiply_shortest(out, a, b);
        return;
    }
    struct columns c;
    columns_start(&c);
    size_t k = 0;
    for (; k + 1 < bn; k++)
        make_block(out, &c, a, b, k, 0, k + 1);
    for (; k < an; k++)
        make_block(out, &c, a, b, k, 0, bn);
    for (; k + 1 < an + bn; k++)
        make_block(out, &c, a, b, k, k - an + 1, bn);
    out[k] = take_columns(&c);
}

/* sum = x[0..half) + x[half..n), as digits. Returns all ones if that carries out, or else zeros. */
INLINE vec add_halves(vec *sum, const vec *x, size_t n, size_t half)
{
    struct digit_carry carry = no_digit_carry();
    for (size_t k = 0; k < half; k++)
        sum[k] = low_digits(carry_rest(half + k < n ? v_add(x[k], x[half + k]) : x[k], &carry));
    return v_splat(-carry.bit);
}

/* Moves each column's excess, of either sign, up a lane. The top column keeps its own, which the
 * product's size makes small. */
static void shrink_columns(vec *x, size_t n)
{
    static const limb TOP_LANE[LANES] = {[LANES - 1] = LIMB_MAX};
    vec excess = v_zero();
    for (size_t k = 0; k < n; k++) {
        vec below = excess;
        excess = v_shr_signed(x[k], DIGIT_BITS);
        x[k] = v_add(low_digits(x[k]), v_slide_up(excess, below, 1));
    }
    x[n - 1] = v_add(x[n - 1], v_and(v_shl(excess, DIGIT_BITS), v_load(TOP_LANE)));
}

static size_t multiply(vec *out, const vec *a, size_t an, const vec *b, size_t bn, vec *work);

INLINE size_t multiply_part(vec *out, const vec *a, size_t an, const vec *b, size_t bn, vec *work)
{
    size_t spread = multiply(out, a, an, b, bn, work);
    if (spread > WIDEST_SPREAD) {
        shrink_columns(out, an + bn);
        spread = SHRUNK_SPREAD;
    }
    for (size_t k = 0; k < an + bn; k++)
        CHECK(v_less(v_add(out[k], v_splat(spread << DIGIT_BITS)),
                     v_splat(2 * spread << DIGIT_BITS)) == ALL_LANES);
    return spread;
}

/* Cuts a in two, so that further cuts will leave pieces about as long as b. */
static size_t multiply_lopsided(vec *out, const vec *a, size_t an, const vec *b, size_t bn,
                                vec *work)
{
    size_t pieces = (an + bn / 2) / bn, cut = pieces / 2 * an / pieces;
    vec *overlap = work;
    size_t spread = multiply_part(out, a, cut, b, bn, work);
    for (size_t k = 0; k < bn; k++)
        overlap[k] = out[cut + k];
    spread += multiply_part(out + cut, a + cut, an - cut, b, bn, work + bn);
    for (size_t k = 0; k < bn; k++)
        out[cut + k] = v_add(out[cut + k], overlap[k]);
    return spread;
}

/* The an + bn blocks of columns of a * b. Returns their spread. */
static size_t multiply(vec *out, const vec *a, size_t an, const vec *b, size_t bn, vec *work)
{
    static const limb ABOVE_TOP_LANE[LANES] = {[LANES - 1] = DIGIT_MAX + 1};
    if (an < bn)
        return multiply(out, b, bn, a, an, work);
    size_t half = (an + 1) / 2;
    bool lopsided = bn <= half + an / 8;
    if (lopsided && bn >= LEAST_LOPSIDED_TO_SPLIT)
        return multiply_lopsided(out, a, an, b, bn, work);
    size_t least = a == b             ? LEAST_SQUARE_TO_SPLIT
                   : half == SHORTEST ? 2 * SHORTEST
                                      : LEAST_TO_SPLIT;
    if (lopsided || bn < least) {
        multiply_directly(out, a, an, b, bn);
        return bn * 2 * LANES;
    }
    vec *middle = work, *a_sum = middle + 2 * half, *b_sum = a == b ? a_sum : a_sum + half;
    work += 4 * half;
    vec a_carry = add_halves(a_sum, a, an, half);
    vec b_carry = a == b ? a_carry : add_halves(b_sum, b, bn, half);
    size_t spread = multiply_part(out, a, half, b, half, work);
    spread = max_size(
        spread, multiply_part(out + 2 * half, a + half, an - half, b + half, bn - half, work));
    spread = max_size(spread, multiply_part(middle, a_sum, half, b_sum, half, work));

    /* The carries of the sums were left out of the middle product, and come in here. */
    for (size_t k = 0; k < half; k++) {
        vec shared = v_sub(out[half + k], out[2 * half + k]);
        vec top = 3 * half + k < an + bn ? out[3 * half + k] : v_zero();
        vec carries = v_add(v_and(a_sum[k], b_carry), v_and(b_sum[k], a_carry));
        out[half + k] = v_add(v_sub(middle[k], out[k]), shared);
        out[2 * half + k] = v_sub(v_add(middle[half + k], carries), v_add(shared, top));
    }
    out[3 * half - 1] =
        v_add(out[3 * half - 1], v_and(v_and(a_carry, b_carry), v_load(ABOVE_TOP_LANE)));
    return 2 * (2 * spread + 3);
}

void karatsuba_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, void *scratch)
{
    bool squaring = a == b && an == bn;
    size_t a_blocks = blocks_in(an), b_blocks = blocks_in(bn);
    vec *a_digits = scratch, *b_digits = squaring ? a_digits : a_digits + a_blocks;
    vec *columns = b_digits + b_blocks;
    for (size_t k = 0; k < a_blocks; k++)
        a_digits[k] = low_digits(load_block(a, an, k));
    for (size_t k = 0; k < b_blocks && !squaring; k++)
        b_digits[k] = low_digits(load_block(b, bn, k));
    multiply(columns, a_digits, a_blocks, b_digits, b_blocks, columns + a_blocks + b_blocks);

    struct digit_carry carry = signed_digit_carry();
    for (size_t k = 0; k < blocks_in(an + bn); k++)
        store_block(r, an + bn, k, columns_to_digits(make_positive(columns[k]), &carry));
}
