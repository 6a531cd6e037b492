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

INLINE void divide_in_registers(limb *q, limb *r, const limb *n, size_t nn, const limb *d,
                                size_t dn)
{
    limb x[REGISTER_LIMBS + 1], minus_d[REGISTER_LIMBS], above = 0;
    unsigned shift = leading_zeros(d[dn - 1]);
    struct pair top = top_of(d[dn - 1], d, dn - 1, shift);
    size_t j = begin_quotient(q, &above, n, nn, d, dn) - 1;
    limb digit = first_digit(top_of(above, n + j, dn, shift), top);
    struct pair inverse = j > 0 ? invert(top) : top;

    UNROLLED
    for (size_t i = 0; i < dn; i++) {
        minus_d[i] = opaque(i == 0 ? -d[0] : ~d[i]); /* a vector load would wait for the host */
        x[i] = n[j + i];
    }
    if (UNLIKELY(d[0] == 0))
        increase(minus_d + 1, dn - 1, 1);
    for (;;) {
        q[j] = take_multiple(x, above, minus_d, dn, digit);
        CHECK(is_below(x, d, dn));
        if (j == 0)
            break;
        above = x[dn - 1];
        UNROLLED
        for (size_t i = dn - 1; i > 0; i--)
            x[i] = x[i - 1];
        x[0] = n[--j];
        digit = estimate(top_of(above, x, dn, shift), inverse, top).high;
    }
    UNROLLED
    for (size_t i = 0; i < dn; i++)
        r[i] = opaque(x[i]);
}

#define SIZES(X) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

#define DEFINE_DIVISION(length)                                                                    \
    static limb divide_by_##length(limb *q, limb *r, const limb *n, size_t nn, const limb *d,      \
                                   size_t dn)                                                      \
    {                                                                                              \
        CHECK(dn == (length));                                                                     \
        divide_in_registers(q, r, n, nn, d, length);                                               \
        return 0;                                                                                  \
    }
SIZES(DEFINE_DIVISION)

#define NAME(length) divide_by_##length,
schoolbook_division *const divisions_in_registers[] = {SIZES(NAME)};
