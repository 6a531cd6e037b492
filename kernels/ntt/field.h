/* Arithmetic modulo a prime p just below 2^48, eight residues at a time.
 *
 * A residue is the low 52 bits of its lane. IFMA reads no more, so the bits above are never
 * cleared. Since 16p < 2^52, residues grow between reductions, and each step states its bound as
 * a multiple of p. */
#ifndef DOTGMP_KERNELS_NTT_FIELD_H
#define DOTGMP_KERNELS_NTT_FIELD_H

#include "kernels/digits.h"

enum { PRIME_BITS = 48 };

/* A constant below p, with floor(value * 2^52 / p) for Shoup's multiplication. */
struct factor {
    limb value, quotient;
};

struct field {
    limb p;
    limb inverse;                                   /* 1 / p modulo 2^52 */
    struct factor one_half, prime_base, digit_base; /* 1 / 2, 2^48 and 2^52 */
    limb multiples[LANES];                          /* -2p * i */
    limb raised_by_4p[LANES];                       /* 4p - 2p * i */
};

/* The same in registers. */
struct v_factor {
    vec value, quotient;
};

struct v_field {
    vec p, p2, p4, minus_p, multiples, raised_by_4p;
};

INLINE struct v_factor splat_factor(struct factor w)
{
    return (struct v_factor){v_splat(w.value), v_splat(w.quotient)};
}

INLINE struct v_field splat_field(const struct field *f)
{
    return (struct v_field){v_splat(f->p),  v_splat(2 * f->p),    v_splat(4 * f->p),
                            v_splat(-f->p), v_load(f->multiples), v_load(f->raised_by_4p)};
}

#define CHECK_BELOW(x, times_p, f)                                                                 \
    CHECK(v_less(low_digits(x), v_splat((times_p)*v_first_lane((f).p))) == ALL_LANES)

/* sum + x * w. The product is below 2p, for any x: the quotient is short of x * w / p by less than
 * x / 2^52 for the rounding of w.quotient, and 1 for its own. */
INLINE vec add_times(vec sum, vec x, struct v_factor w, struct v_field f)
{
    vec quotient = v_mad_high(v_zero(), x, w.quotient);
    vec total = v_mad_low(v_mad_low(sum, x, w.value), quotient, f.minus_p);
    CHECK_BELOW(v_sub(total, sum), 2, f);
    return total;
}

INLINE vec times(vec x, struct v_factor w, struct v_field f)
{
    return add_times(v_zero(), x, w, f);
}

/* Takes away the multiple of 2p that the top three bits show. What remains is below
 * 2^49 + 14 (2^48 - p), which is a hair over 2p. The bounds call it 3p. */
INLINE vec reduce(vec x, struct v_field f)
{
    return v_add(x, v_pick_lanes(f.multiples, v_shr(x, PRIME_BITS + 1)));
}

/* reduce(x) + 4p, from which two products can be subtracted. */
INLINE vec reduce_and_raise(vec x, struct v_field f)
{
    return v_add(x, v_pick_lanes(f.raised_by_4p, v_shr(x, PRIME_BITS + 1)));
}

/* The least residue of x < times_p * p, for a constant times_p <= 8. Its upper bits are clear. */
INLINE vec least_residue(vec x, size_t times_p, struct v_field f)
{
    CHECK_BELOW(x, times_p, f);
    x = low_digits(x);
    if (times_p > 4)
        x = v_min(x, v_sub(x, f.p4));
    if (times_p > 2)
        x = v_min(x, v_sub(x, f.p2));
    return v_min(x, v_sub(x, f.p));
}

#endif
