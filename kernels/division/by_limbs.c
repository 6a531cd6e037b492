/* Blocks of k limbs, multiplied by the fast products. B is 2^64. */
#include "kernels/division/methods.h"
#include "kernels/division/reciprocal.h"
#include "kernels/division/residual.h"
#include "kernels/linear/add.h"
#include "kernels/linear/linear.h"
#include "kernels/mul/mul.h"
#include "kernels/scalar.h"

#include <string.h>

struct blocks {
    unsigned shift; /* the leading zero bits of d */
    size_t block;   /* the most limbs in a block */
    limb *inverse;  /* block + 2 limbs */
    limb *top, *estimate;
    void *scratch;
};

/* Longer blocks make for cheaper products, but need a longer reciprocal. */
static size_t block_size(size_t qn, size_t dn)
{
    size_t longest = qn > dn / 3 ? min_size(dn, qn / 2 + 1) : qn;
    return ceil_div(qn, ceil_div(qn, longest));
}

size_t by_limbs_scratch_bytes(const struct division *problem)
{
    size_t dn = problem->dn, qn = quotient_limbs(problem) + 1, k = min_size(qn, dn) + 2;
    size_t keep = max_size(dn, min_size(qn, 2 * dn)) + 1;
    size_t own = 2 * bytes_for_limbs(k) + bytes_for_limbs(2 * k);
    size_t steps = max_size(reciprocal_scratch_bytes(k), residual_scratch_bytes(keep));
    return bytes_for_limbs(problem->nn + 2) + bytes_for_limbs(keep) + own + steps;
}

static void start_blocks(struct blocks *s, const limb *d, size_t dn, size_t qn, void *scratch)
{
    size_t k = block_size(qn, dn);
    *s = (struct blocks){.shift = LIMB_BITS - bit_length(d[dn - 1]), .block = k};
    s->inverse = take_limbs(&scratch, k + 2);
    s->top = take_limbs(&scratch, k + 2);
    s->estimate = take_limbs(&scratch, 2 * k + 3);
    s->scratch = scratch;
    reciprocal(s->inverse, k + 1, d, dn, scratch);
}

/* Estimates the next k quotient limbs from the k + 2 limbs that end at x_end, for x < d B^k. The
 * product is below x / d: by under 2^23 / B for the reciprocal's error, and 2 / B for the limbs of
 * x that are not read. */
static void estimate_block(const struct blocks *s, limb *q, size_t k, const limb *x_end)
{
    CHECK(x_end[-1] <= LIMB_MAX >> s->shift);
    shift_left(s->top, x_end - k - 2, k + 2, s->shift);
    mul_any(s->estimate, s->inverse + s->block - k, k + 2, s->top + 1, k + 1, s->scratch);
    CHECK(s->estimate[2 * k + 2] == 0);
    memcpy(q, s->estimate + k + 2, k * sizeof(limb));
}

/* Takes block * d from the dn + k limbs at x, and puts the block right. The quotient so far has
 * qn limbs from q. Where d is only the top of the divisor, x / d is larger, by under 1 / B^2. So
 * the block is still not too large, but putting it right may carry out of it. */
static void subtract_block(const struct blocks *s, limb *q, size_t qn, size_t k, limb *x,
                           const limb *d, size_t dn)
{
    subtract_close_product(x, dn + k, dn + 1, d, dn, q, k, s->scratch);
    if (UNLIKELY(x[dn] != 0 || !is_below(x, d, dn))) {
        CHECK(s->estimate[k + 1] >= LIMB_MAX - (1 << RECIPROCAL_ERROR_BITS) - 3);
        x[dn] -= dot_sub(x, x, d, dn);
        increase(q, qn, 1);
    }
    CHECK(x[dn] == 0 && is_below(x, d, dn));
}

static void divide_with_remainder(limb *q, limb *r, const limb *n, size_t nn, const limb *d,
                                  size_t dn, void *scratch)
{
    limb *x = take_limbs(&scratch, nn + 1);
    memcpy(x, n, nn * sizeof(limb));
    x[nn] = 0;
    size_t qn = nn - dn + 1;
    struct blocks s;
    start_blocks(&s, d, dn, qn, scratch);
    for (size_t left = qn; left > 0;) {
        size_t k = min_size(s.block, left);
        left -= k;
        estimate_block(&s, q + left, k, x + left + k + dn);
        subtract_block(&s, q + left, qn - left, k, x + left, d, dn);
    }
    memcpy(r, x, dn * sizeof(limb));
}

/* The limbs of d that matter to the next `left` limbs of an approximate quotient. The others are
 * under one part in B^(left + 2), so a step that ignores them raises it by less than 1 / B^2. */
static size_t divisor_limbs_needed(size_t left, size_t dn)
{
    return min_size(dn, left + 3);
}

/* Writes the qn + 1 limbs of a number within 1 of floor(x / d), given the top of x up to x_end. All
 * the steps together raise it by less than 1 / B, and the last block may be one too small. */
static void approximate_quotient(limb *q, size_t qn, limb *x_end, const limb *d, size_t dn,
                                 void *scratch)
{
    struct blocks s;
    start_blocks(&s, d, dn, qn, scratch);
    q[qn] = 0;
    for (size_t left = qn; left > 0;) {
        size_t k = min_size(s.block, left), needed = divisor_limbs_needed(left, dn);
        left -= k;
        estimate_block(&s, q + left, k, x_end);
        x_end -= k;
        if (left > 0)
            subtract_block(&s, q + left, qn + 1 - left, k, x_end - needed, d + dn - needed, needed);
    }
}

/* Finds the quotient with a limb of fraction, from only the limbs that matter. That settles it
 * unless the fraction is next to a whole number, and then the remainder's sign does. */
static void divide_for_quotient(limb *q, const limb *n, size_t nn, const limb *d, size_t dn,
                                void *scratch)
{
    enum { ERROR = 1 };
    size_t qn = nn - dn + 1;
    limb *x = take_limbs(&scratch, nn + 2), *wide = take_limbs(&scratch, qn + 2);
    size_t skipped = dn - divisor_limbs_needed(qn + 1, dn);
    x[0] = x[nn + 1] = 0;
    skipped -= skipped > 0;
    memcpy(x + 1 + skipped, n + skipped, (nn - skipped) * sizeof(limb));
    approximate_quotient(wide, qn + 1, x + nn + 2, d, dn, scratch);

    increase(wide, qn + 2, ERROR); /* now too large, by 0 to 2 ERROR */
    if (UNLIKELY(wide[0] < (limb)2 * ERROR)) {
        memcpy(x, n, nn * sizeof(limb));
        x[nn] = 0;
        size_t keep = max_size(dn, qn) + 1;
        subtract_close_product(x, nn + 1, keep, d, dn, wide + 1, qn + 1, scratch);
        CHECK(x[keep - 1] == 0 || x[keep - 1] == LIMB_MAX);
        decrease(wide + 1, qn + 1, is_negative(x, keep));
    }
    CHECK(wide[qn + 1] == 0);
    memcpy(q, wide + 1, qn * sizeof(limb));
}

void divide_by_limbs(const struct division *problem, void *scratch)
{
    struct division p = *problem;
    /* Only the last blocks are cheaper without a remainder. Of many, they are too few to matter. */
    if (p.r == NULL && quotient_limbs(&p) + 2 > 2 * p.dn)
        p.r = take_limbs(&scratch, p.dn);
    if (p.r == NULL)
        divide_for_quotient(p.q, p.n, p.nn, p.d, p.dn, scratch);
    else
        divide_with_remainder(p.q, p.r, p.n, p.nn, p.d, p.dn, scratch);
}
