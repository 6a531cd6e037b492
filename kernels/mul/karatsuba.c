/* Operands are converted to digits once, and the result is carried once. In between, products are
 * columns, which may be negative. Sizes here count blocks.
 *
 *   a = |  a1  |  a0  |      a * b =  |    a1 b1    |    a0 b0    |
 *   b =  | b1  |  b0  |                    + | (a0 + a1)(b0 + b1) - a0 b0 - a1 b1 |
 */
#include "kernels/mul/karatsuba.h"

#include "kernels/mul/ifma_columns.h"

/* With a b of fewer blocks than these, the product is made directly. */
enum { LEAST_TO_SPLIT = 10, LEAST_LOPSIDED_TO_SPLIT = 14, LEAST_SQUARE_TO_SPLIT = 20 };

/* A product's "spread" is the width of a range that holds its columns and zero, in units of 2^52.
 * A level adds two columns, subtracts two, and adds up to 3 for carries. That must stay within
 * 2^11 of zero, so a product with a wider spread than this is shrunk before it is used. */
enum { WIDEST_SPREAD = 1020, SHRUNK_SPREAD = 2 };

static NOINLINE void multiply_directly(vec *out, const vec *a, size_t an, const vec *b, size_t bn)
{
    if (a == b)
        square_columns(out, a, an);
    else
        product_columns(out, a, an, b, bn);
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
    if (lopsided || bn < (a == b ? LEAST_SQUARE_TO_SPLIT : LEAST_TO_SPLIT)) {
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
