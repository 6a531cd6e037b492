/* The dividend is converted to digits once, and each step is two half products. Sizes here count
 * blocks. */
#include "kernels/division/methods.h"
#include "kernels/division/recent.h"
#include "kernels/mul/ifma_columns.h"

/* The guard digit is the first of the quotient's fraction. In its units, an estimate of x / d is
 * too small by less than the sum of
 *
 *   2^(52 - GUARD_BITS)   for the reciprocal's error
 *   1                     for x below the top two digits of d
 *   2 step                for the tiles just below the fraction, of which one row is added
 *   1                     for the tiles below those, and the reciprocal's unused blocks
 *   1                     for the fraction below the guard digit */
enum { SHORTFALL = (1 << (DIGIT_BITS - GUARD_BITS)) + 2 * LONGEST_STEP + 3 };

/* A step that ignores the low blocks of d leaves x too large, by less than
 * 2^(d_bits - NEGLIGIBLE_BITS) <= 2^(1 - NEGLIGIBLE_BITS) d. That raises the last guard digit by up
 * to DRIFT, and the steps add up. Earlier guard digits weigh 2^416 times as much, or more. */
enum { NEGLIGIBLE_BITS = 40, DRIFT = 1 << (DIGIT_BITS + 1 - NEGLIGIBLE_BITS) };

struct digits {
    vec *x, *d, *q;
    size_t width; /* of a remainder below 2d */
    size_t quotient_blocks, d_bits;
    const struct digit_reciprocal *reciprocal;
};

size_t by_digits_scratch_bytes(const struct division *problem)
{
    size_t blocks = 2 * (blocks_in(quotient_limbs(problem)) + blocks_in(problem->dn) + 1);
    return max_size(blocks * VECTOR_BYTES, FIND_RECIPROCAL_SCRATCH_BYTES);
}

/* Finds the next `step` blocks of q, from the top of the window at x: step blocks and two digits.
 * Returns the guard digit. */
INLINE limb estimate(const struct digits *s, vec *q, size_t step, const vec *x)
{
    const vec *v = s->reciprocal->digits + s->reciprocal->step - step;
    const lane *top = (const lane *)x + ceil_div(s->d_bits, DIGIT_BITS) - 2;
    struct columns c;
    columns_start(&c);
    for (size_t j = 0; j < step; j++) /* what the tiles below give the guard digit */
        c.next = v_mad_high(c.next, v[step - 1 - j], v_splat(top[j * LANES + LANES - 1]));

    struct digit_carry carry = no_digit_carry();
    vec fraction = v_zero();
    for (size_t k = 0; k <= step; k++) {
        add_partial_tile(&c, v[k], top + step * LANES, 2);
        for (size_t j = k; j < step; j++)
            add_partial_tile(&c, v[step + k - j], top + j * LANES, LANES);
        vec digits = carry_quickly(take_columns(&c), &carry);
        if (k == 0)
            fraction = digits;
        else
            q[k - 1] = digits;
    }
    return v_lane(fraction, LANES - 1);
}

/* x -= q * d, modulo the width. */
INLINE void subtract_multiple(vec *x, const vec *d, size_t width, const vec *q, size_t step)
{
    struct columns c;
    columns_start(&c);
    struct digit_carry carry = signed_digit_carry();
    for (size_t k = 0; k < width; k++) {
        vec old = make_positive(x[k]);
        add_tiles(&c, d, q, k, 0, min_size(k + 1, step));
        x[k] = carry_quickly(v_sub(old, take_columns(&c)), &carry);
    }
}

/* x += (y ^ complement) + one, where a null y stands for 0. Returns the carry. */
static limb add_digits(vec *x, const vec *y, limb complement, size_t n, limb one)
{
    struct digit_carry carry = {v_zero(), one};
    for (size_t k = 0; k < n; k++) {
        vec addend = y == NULL ? v_zero() : low_digits(v_xor(y[k], v_splat(complement)));
        x[k] = low_digits(carry_rest(v_add(x[k], addend), &carry));
    }
    return carry.bit;
}

/* If the remainder at x is not below d, the block was one too small. */
static NOINLINE void correct(const struct digits *s, vec *q, size_t step, vec *x)
{
    if (add_digits(x, s->d, DIGIT_MAX, s->width, 1) != 0)
        add_digits(q, NULL, 0, step, 1);
    else
        add_digits(x, s->d, 0, s->width, 0);
}

/* The low blocks of d that a step may ignore, if it and the later ones find `left` blocks. */
INLINE size_t negligible_blocks(const struct digits *s, size_t left)
{
    size_t blocks = (s->d_bits - NEGLIGIBLE_BITS) / BLOCK_BITS;
    return blocks > left ? blocks - left : 0;
}

INLINE void load_digits(vec *digits, size_t first, size_t end, const limb *x, size_t n)
{
    for (size_t k = end; k-- > first;)
        digits[k] = k < blocks_in(n) ? low_digits(load_block(x, n, k)) : v_zero();
}

/* x / 2^(d_bits - 62), rounded down, for x < 2d. */
INLINE limb leading_bits(const struct digits *s, const vec *x)
{
    limb bits = 0;
    for (size_t i = 0, at = s->d_bits - 62; i <= 62; i++, at++)
        bits |= (((const lane *)x)[at / DIGIT_BITS] >> at % DIGIT_BITS & 1) << i;
    return bits;
}

/* For checking builds: the remainder at x shows what the guard digit should have been. This
 * measure of it may be off by one. */
__attribute__((unused)) static bool is_within_bounds(const struct digits *s, limb guard,
                                                     const vec *x)
{
    limb fraction = (limb)(((double_limb)leading_bits(s, x) << DIGIT_BITS) / leading_bits(s, s->d));
    return guard <= fraction + 1 && fraction <= guard + SHORTFALL + 1;
}

/* Without `exactly`, does only what the quotient needs, and gives up if a block is in doubt. */
INLINE bool long_division(const struct digits *s, const struct division *problem, bool exactly)
{
    size_t left = s->quotient_blocks, ignored = exactly ? 0 : negligible_blocks(s, left);
    load_digits(s->x, ignored, left + s->width, problem->n, problem->nn);
    load_digits(s->d, ignored, s->width, problem->d, problem->dn);
    for (limb drift = 0; left > 0; drift += DRIFT) {
        size_t step = min_size(s->reciprocal->step, left);
        ignored = exactly ? 0 : negligible_blocks(s, left);
        left -= step;
        limb guard = estimate(s, s->q + left, step, s->x + left);
        bool may_be_small = guard > DIGIT_MAX - SHORTFALL, may_be_large = guard < drift;
        if (!exactly && (may_be_small || may_be_large))
            return false;
        if (!exactly && left == 0)
            break;
        subtract_multiple(s->x + left + ignored, s->d + ignored, s->width - ignored, s->q + left,
                          step);
        CHECK(is_within_bounds(s, guard, s->x + left));
        if (UNLIKELY(may_be_small))
            correct(s, s->q + left, step, s->x + left);
    }
    return true;
}

INLINE void store_digits(limb *x, size_t n, const vec *digits, size_t blocks)
{
    for (size_t k = 0; k < blocks_in(n); k++)
        store_block(x, n, k, k < blocks ? digits[k] : v_zero());
}

void divide_by_digits(const struct division *problem, struct recent_divisors *recent, void *scratch)
{
    struct digits s = {.d_bits = bits_in(problem->d, problem->dn)};
    size_t quotient_bits = max_size(bits_in(problem->n, problem->nn), s.d_bits) - s.d_bits + 1;
    s.reciprocal = find_reciprocal(recent, problem, quotient_bits, scratch);
    s.width = s.d_bits / BLOCK_BITS + 1;
    s.quotient_blocks = ceil_div(quotient_bits, BLOCK_BITS);
    s.q = scratch;
    s.d = s.q + s.quotient_blocks;
    s.x = s.d + s.width;

    /* Beside so long a quotient there is little to ignore, and a doubt would double the work. */
    bool exactly = problem->r != NULL || quotient_limbs(problem) > 4 * problem->dn;
    if (exactly || !long_division(&s, problem, false))
        long_division(&s, problem, true);
    store_digits(problem->q, quotient_limbs(problem), s.q, s.quotient_blocks);
    if (problem->r != NULL)
        store_digits(problem->r, problem->dn, s.x, s.width);
}
