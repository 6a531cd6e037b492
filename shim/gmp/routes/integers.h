/* Sums, products and exact quotients of short integers, where GMP's layers cost more than the
 * arithmetic. The functions below the ladders are in scalar_integers.c. Each forwards the call if
 * the result has too little room. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_INTEGERS_H
#define DOTGMP_SHIM_GMP_ROUTES_INTEGERS_H

#include "kernels/mul/scalar_unrolled.h"
#include "shim/gmp/route.h"
#include "shim/gmp/routes/short_integer.h"

enum {
    MOST_IN_SUM = 63,
    MOST_IN_ROW = 32,
    MOST_IN_ADDMUL = 4,
    MOST_COPIED = 4,
    MOST_IN_QUOTIENT = 16
};

typedef limb integer_route(mpz_out r, mpz_in a, mpz_in b, const struct call *call);
integer_route one_limb_mpz_add, one_limb_mpz_sub, one_limb_mpz_mul, one_limb_mpz_addmul,
    one_limb_mpz_submul, one_limb_mpz_divexact, one_limb_mpz_divexact_gcd;
integer_route short_mpz_add, short_mpz_sub, short_mpz_mul, short_mpz_addmul, short_mpz_submul;

/* For |a| >= |d| > 0 in length, and a quotient that fits both q and MOST_IN_QUOTIENT. */
limb short_mpz_divexact(mpz_out q, mpz_in a, mpz_in d, const struct originals *gmp);

typedef limb word_route(mpz_out r, mpz_in a, limb b, const struct call *call);
word_route one_limb_mpz_mul_ui, one_limb_mpz_mul_si, one_limb_mpz_addmul_ui, one_limb_mpz_submul_ui;
word_route short_mpz_mul_ui, short_mpz_mul_si, short_mpz_addmul_ui, short_mpz_submul_ui;

/* Many hosts make a new integer for each result. Asking this first spares them the other tests. */
INLINE bool is_new(mpz_in r)
{
    return r->room == 0;
}

INLINE bool both_fit(mpz_in a, mpz_in b, unsigned limbs)
{
    return fits(a, limbs) && fits(b, limbs);
}

INLINE bool suits_short_sum(mpz_in a, mpz_in b)
{
    enum { MOST_IN_LONGER = 200 };
    return fits(b, MOST_IN_SUM) ? fits(a, MOST_IN_LONGER)
                                : fits(a, MOST_IN_SUM) && fits(b, MOST_IN_LONGER);
}

INLINE limb route_mpz_add(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    if (is_new(r) || !suits_short_sum(a, b))
        return forward_mpz_add(r, a, b, call);
    return both_fit(a, b, 1) ? one_limb_mpz_add(r, a, b, call) : short_mpz_add(r, a, b, call);
}

INLINE limb route_mpz_sub(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    if (is_new(r) || !suits_short_sum(a, b))
        return forward_mpz_sub(r, a, b, call);
    return both_fit(a, b, 1) ? one_limb_mpz_sub(r, a, b, call) : short_mpz_sub(r, a, b, call);
}

INLINE limb route_mpz_mul(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    if (is_new(r))
        return forward_mpz_mul(r, a, b, call);
    if (both_fit(a, b, 1))
        return one_limb_mpz_mul(r, a, b, call);
    if (r->room > 2 &&
        (both_fit(a, b, SCALAR_UNROLLED_LIMBS) || (fits(b, 1) && fits(a, MOST_IN_ROW))))
        return short_mpz_mul(r, a, b, call);
    return forward_mpz_mul(r, a, b, call);
}

INLINE limb route_mpz_mul_ui(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    if (is_new(r) || !fits(a, MOST_IN_ROW))
        return forward_mpz_mul_ui(r, a, b, call);
    return fits(a, 1) ? one_limb_mpz_mul_ui(r, a, b, call) : short_mpz_mul_ui(r, a, b, call);
}

INLINE limb route_mpz_mul_si(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    if (is_new(r) || !fits(a, MOST_IN_ROW))
        return forward_mpz_mul_si(r, a, b, call);
    return fits(a, 1) ? one_limb_mpz_mul_si(r, a, b, call) : short_mpz_mul_si(r, a, b, call);
}

/* For r += row * a limb. GMP is quicker where r must first be padded with many zeros. */
INLINE bool suits_short_row(mpz_in r, mpz_in row)
{
    enum { MOST_PADDING = 6 };
    return fits(r, MOST_IN_ROW) && limb_count(row) <= limb_count(r) + MOST_PADDING;
}

INLINE bool suits_short_addmul(mpz_in r, mpz_in a, mpz_in b)
{
    if (fits(a, 1) || fits(b, 1))
        return suits_short_row(r, fits(b, 1) ? a : b);
    return both_fit(a, b, MOST_IN_ADDMUL) && fits(r, MOST_IN_SUM);
}

INLINE limb route_mpz_addmul(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    if (both_fit(a, b, 1) && fits(r, 2))
        return one_limb_mpz_addmul(r, a, b, call);
    if (suits_short_addmul(r, a, b))
        return short_mpz_addmul(r, a, b, call);
    return forward_mpz_addmul(r, a, b, call);
}

INLINE limb route_mpz_submul(mpz_out r, mpz_in a, mpz_in b, const struct call *call)
{
    if (both_fit(a, b, 1) && fits(r, 2))
        return one_limb_mpz_submul(r, a, b, call);
    if (suits_short_addmul(r, a, b))
        return short_mpz_submul(r, a, b, call);
    return forward_mpz_submul(r, a, b, call);
}

INLINE limb route_mpz_addmul_ui(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    if (fits(a, 1) && fits(r, 2))
        return one_limb_mpz_addmul_ui(r, a, b, call);
    if (suits_short_row(r, a))
        return short_mpz_addmul_ui(r, a, b, call);
    return forward_mpz_addmul_ui(r, a, b, call);
}

INLINE limb route_mpz_submul_ui(mpz_out r, mpz_in a, limb b, const struct call *call)
{
    if (fits(a, 1) && fits(r, 2))
        return one_limb_mpz_submul_ui(r, a, b, call);
    if (suits_short_row(r, a))
        return short_mpz_submul_ui(r, a, b, call);
    return forward_mpz_submul_ui(r, a, b, call);
}

INLINE bool suits_short_quotient(mpz_in q, mpz_in a, mpz_in d)
{
    return d->size != 0 && fits(d, MOST_IN_QUOTIENT) &&
           limb_count(a) - limb_count(d) < min_size((size_t)q->room, MOST_IN_QUOTIENT);
}

INLINE limb route_mpz_divexact(mpz_out q, mpz_in a, mpz_in d, const struct call *call)
{
    if (fits(d, 1) && fits(a, 2))
        return one_limb_mpz_divexact(q, a, d, call);
    if (suits_short_quotient(q, a, d))
        return short_mpz_divexact(q, a, d, call->originals);
    return forward_mpz_divexact(q, a, d, call);
}

INLINE limb route_mpz_divexact_gcd(mpz_out q, mpz_in a, mpz_in d, const struct call *call)
{
    if (d->size == 1 && fits(a, 2))
        return one_limb_mpz_divexact_gcd(q, a, d, call);
    if (d->size > 0 && suits_short_quotient(q, a, d))
        return short_mpz_divexact(q, a, d, call->originals);
    return forward_mpz_divexact_gcd(q, a, d, call);
}

INLINE limb route_mpz_set(mpz_out r, mpz_in a, const struct call *call)
{
    size_t n = limb_count(a);
    if (n - 1 >= MOST_COPIED || n > (size_t)r->room)
        return forward_mpz_set(r, a, call);
    size_t lower = (n - 1) / 2, higher = n / 2; /* with the ends, they cover any of these lengths */
    limb *to = r->limbs;
    const limb *from = a->limbs;
    limb first = from[0], second = from[lower], third = from[higher], last = from[n - 1];
    to[0] = first, to[lower] = second, to[higher] = third, to[n - 1] = last;
    r->size = a->size;
    return 0;
}

#endif
