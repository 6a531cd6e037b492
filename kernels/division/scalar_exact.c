/* If q d = n, then ~n + q d is all ones. So each limb of q is chosen to make one limb of that sum
 * all ones. Nothing is negative, and nothing carries out of a finished limb. The sum is made in
 * registers, a stretch at a time. */
#include "kernels/division/scalar_exact.h"

#include "kernels/division/steps.h"

enum { STRETCH = ROW_LIMBS };

struct exact_division {
    const limb *odd; /* d >> twos, and then zeros */
    size_t dn;
    unsigned twos;
    limb inverse;        /* of odd[0] */
    limb carry[STRETCH]; /* into the next stretch: two limbs, and zeros */
};

/* The first `count` limbs of d >> twos, which may run past its end. */
INLINE void shift_divisor(limb *odd, size_t count, const limb *d, size_t dn, unsigned twos)
{
    limb low = d[0];
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        limb high = i == 0 || i + 1 < dn ? d[i + 1] : 0;
        odd[i] = shifted_down(high, low, twos);
        low = high;
    }
}

INLINE void load_complement(limb *x, const limb *n, size_t length, unsigned twos)
{
    UNROLLED
    for (size_t i = 0; i < length; i++)
        x[i] = ~shifted_down(n[i + 1], n[i], twos);
}

/* Finds the top limbs of q, where no carry out matters. */
INLINE void finish_quotient(limb *q, limb *x, size_t length, const limb *odd, limb inverse)
{
    UNROLLED
    for (size_t j = 0; j < length; j++) {
        limb digit = q[j] = ~x[j] * inverse;
        if (j + 1 < length) {
            limb top = x[length - 1] + digit * odd[length - 1 - j];
            addmul_row(x + j, odd, length - 1 - j, digit);
            x[length - 1] += top;
        }
    }
}

INLINE void divide_one_stretch(limb *q, size_t qn, const limb *n, const limb *d, size_t dn)
{
    unsigned twos = trailing_zeros(d[0]);
    limb x[STRETCH + 1], odd[STRETCH];
    shift_divisor(odd, qn, d, dn, twos);
    load_complement(x, n, qn, twos);
    finish_quotient(q, x, qn, odd, invert_odd_limb(odd[0]));
}

/* The next limbs of q, after `done` of them. Each of those that reaches this far adds a row. */
INLINE void divide_stretch(limb *q, const limb *n, size_t length, size_t done, bool is_last,
                           struct exact_division *s)
{
    limb x[STRETCH + 1];
    load_complement(x, n, length, s->twos);
    add_row(x, s->carry, length);
    struct pair carry = {x[length], 0};
    for (size_t back = min_size(done, s->dn - 1); back > 0; back--) {
        addmul_row(x, s->odd + back, length, *(q - back));
        carry = is_last ? carry : pair_sum(carry, 0, x[length]);
    }
    if (is_last) {
        finish_quotient(q, x, length, s->odd, s->inverse);
        return;
    }
    UNROLLED
    for (size_t j = 0; j < length; j++) {
        limb digit = q[j] = ~x[j] * s->inverse;
        addmul_row(x + j, s->odd, length - j, digit);
        carry = pair_sum(carry, 0, x[length]);
    }
    s->carry[0] = opaque(carry.low);
    s->carry[1] = carry.high;
}

#define SIZES(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

static NOINLINE limb divide_in_stretches(limb *q, size_t qn, const limb *n, const limb *d,
                                         size_t dn)
{
    limb odd[SCALAR_EXACT_LIMBS + STRETCH];
    size_t width = min_size(dn, qn), done = 0;
    CHECK(width <= SCALAR_EXACT_LIMBS);
    struct exact_division s = {.odd = odd, .dn = width, .twos = trailing_zeros(d[0])};
    s.inverse = invert_odd_limb(shifted_down(d[1], d[0], s.twos));
    for (size_t i = 0; i + 1 < width; i++)
        odd[i] = shifted_down(d[i + 1], d[i], s.twos);
    odd[width - 1] = shifted_down(width < dn ? d[width] : 0, d[width - 1], s.twos);
    UNROLLED
    for (size_t i = 0; i < STRETCH; i++)
        odd[width + i] = 0;

    for (; qn - done > STRETCH; done += STRETCH)
        divide_stretch(q + done, n + done, STRETCH, done, false, &s);
#define LAST_STRETCH(length)                                                                       \
    if (qn - done == (length))                                                                     \
        divide_stretch(q + done, n + done, length, done, true, &s);
    SIZES(LAST_STRETCH)
    return 0;
}

/* By so short a divisor, most of a stretch would be products by 0. A window slides up n instead. */
INLINE void divide_in_window(limb *q, size_t qn, const limb *n, const limb *d, size_t dn)
{
    unsigned twos = trailing_zeros(d[0]);
    limb x[STRETCH + 1], odd[STRETCH], carry = 0;
    shift_divisor(odd, dn, d, dn, twos);
    load_complement(x, n, dn, twos);
    limb inverse = invert_odd_limb(odd[0]);
    for (const limb *next = n + dn; next != n + qn; next++) {
        limb digit = *q++ = ~x[0] * inverse;
        struct pair top =
            pair_sum((struct pair){carry, 0}, 0, ~shifted_down(next[1], next[0], twos));
        addmul_row(x, odd, dn, digit);
        top = pair_sum(top, 0, x[dn]);
        UNROLLED
        for (size_t i = 1; i < dn; i++)
            x[i - 1] = x[i];
        x[dn - 1] = top.low;
        carry = top.high;
    }
    finish_quotient(q, x, dn, odd, inverse);
}

#define WIDTHS(X) X(2) X(3) X(4) X(5) X(6) X(7) X(8)
enum { WIDEST_WINDOW = STRETCH };

#define DEFINE_WINDOW(width)                                                                       \
    static limb divisor_of_##width(limb *q, size_t qn, const limb *n, const limb *d, size_t dn)    \
    {                                                                                              \
        CHECK(dn == (width));                                                                      \
        divide_in_window(q, qn, n, d, width);                                                      \
        return 0;                                                                                  \
    }
WIDTHS(DEFINE_WINDOW)

#define DEFINE_DIVISION(length)                                                                    \
    static limb quotient_of_##length(limb *q, size_t qn, const limb *n, const limb *d, size_t dn)  \
    {                                                                                              \
        CHECK(qn == (length));                                                                     \
        divide_one_stretch(q, length, n, d, dn);                                                   \
        return 0;                                                                                  \
    }
SIZES(DEFINE_DIVISION)

limb divide_exactly(limb *q, size_t qn, const limb *n, const limb *d, size_t dn)
{
#define BY_QUOTIENT(length) quotient_of_##length,
#define BY_DIVISOR(width) divisor_of_##width,
    static __typeof__(divide_exactly) *const SHORT[] = {SIZES(BY_QUOTIENT)};
    static __typeof__(divide_exactly) *const LONG[] = {WIDTHS(BY_DIVISOR) divide_in_stretches};
    if (LIKELY(qn <= STRETCH))
        return SHORT[qn - 1](q, qn, n, d, dn);
    return LONG[min_size(dn, WIDEST_WINDOW + 1) - 2](q, qn, n, d, dn);
}
