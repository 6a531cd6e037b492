/* Long division by a divisor so short that the window of the dividend stays in registers. */
#include "kernels/division/scalar_schoolbook.h"

#include "kernels/division/estimate.h"

_Static_assert((int)REGISTER_LIMBS <= (int)ROW_LIMBS, "a step is one row");

/* (above, x) -= digit * d, by adding a multiple of B^dn - d. Returns the digit, put right. */
INLINE limb take_multiple(limb *x, limb above, const limb *minus_d, size_t dn, limb digit)
{
    addmul_row(x, minus_d, dn, digit);
    for (limb top = x[dn] + above; UNLIKELY(top != digit); digit--) {
        limb borrow = 0;
        UNROLLED
        for (size_t i = 0; i < dn; i++) {
            limb next = __builtin_sub_overflow(x[i], minus_d[i], &x[i]);
            borrow = next | __builtin_sub_overflow(x[i], borrow, &x[i]);
        }
        top -= borrow;
    }
    return digit;
}

/* Shifting the operands is worth it for the shortest divisors. For the others, only the limbs that
 * each guess reads are shifted. */
enum { MOST_SHIFTED = 2 };

INLINE limb shifted_limb(const limb *x, size_t i, unsigned shift)
{
    return shifted_up(x[i], LIKELY(i > 0) ? x[i - 1] : 0, shift);
}

/* Brings in the next limb of the dividend, and returns the limb that leaves the window. */
INLINE limb slide(limb *x, size_t dn, limb next)
{
    limb above = x[dn - 1];
    UNROLLED
    for (size_t i = dn - 1; i > 0; i--)
        x[i] = x[i - 1];
    x[0] = next;
    return above;
}

INLINE limb divide_in_registers(limb *q, limb *r, const limb *n, size_t nn, const limb *d,
                                size_t dn)
{
    limb x[REGISTER_LIMBS + 1], minus_d[REGISTER_LIMBS], above = 0;
    unsigned zeros = leading_zeros(d[dn - 1]);
    unsigned shift = dn <= MOST_SHIFTED ? zeros : 0, guess_shift = dn <= MOST_SHIFTED ? 0 : zeros;
    struct pair top = top_of(d[dn - 1], d, dn - 1, zeros);
    size_t j = begin_quotient(q, &above, n, nn, d, dn) - 1;
    above = shifted_up(above, n[j + dn - 1], shift);
    UNROLLED
    for (size_t i = 0; i < dn; i++) {
        limb of_d = shifted_limb(d, i, shift);
        minus_d[i] = opaque(i == 0 ? -of_d : ~of_d); /* a vector load would wait for the host */
        x[i] = i == 0 ? shifted_limb(n, j, shift) : shifted_limb(n + j, i, shift);
    }
    if (UNLIKELY(minus_d[0] == 0))
        increase(minus_d + 1, dn - 1, 1);
    if (zeros == 0 && above == 0 && j > 0 && x[dn - 1] > top.high) { /* the digit is 1 */
        add_row(x, minus_d, dn);
        q[j--] = 1;
        above = slide(x, dn, n[j]);
    }

    limb digit = first_digit(top_of(above, x, dn, guess_shift), top);
    struct pair inverse = j > 0 ? invert(top) : top;
    for (;;) {
        q[j] = take_multiple(x, above, minus_d, dn, digit);
        if (j == 0)
            break;
        above = slide(x, dn, shifted_limb(n, --j, shift));
        struct pair guess = estimate(top_of(above, x, dn, guess_shift), inverse, top);
        digit = guess.high;
        if (j == 0 && r == NULL && guess.low > OVERSHOOT + 1) {
            q[0] = digit;
            return false;
        }
    }
    if (r == NULL)
        return (x[dn - 1] | x[dn - 2]) == 0;
    UNROLLED
    for (size_t i = 0; i < dn; i++)
        r[i] = opaque(shifted_down(i + 1 < dn ? x[i + 1] : 0, x[i], shift));
    CHECK(is_below(r, d, dn));
    return false;
}

#define SIZES(X) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

#define DEFINE_DIVISION(length)                                                                    \
    static limb divide_by_##length(limb *restrict q, limb *r, const limb *n, size_t nn,            \
                                   const limb *d, size_t dn)                                       \
    {                                                                                              \
        CHECK(dn == (length));                                                                     \
        return divide_in_registers(q, r, n, nn, d, length);                                        \
    }
SIZES(DEFINE_DIVISION)

#define NAME(length) divide_by_##length,
schoolbook_division *const divisions_in_registers[] = {SIZES(NAME)};
