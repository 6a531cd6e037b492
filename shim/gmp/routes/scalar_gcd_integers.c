/* The gcd family on integers. Each forwards the call if a result may have too little room. GMP then
 * makes room, and comes back to the routes on limbs. */
#include "shim/gmp/routes/gcd.h"

#include "kernels/gcd/gcd.h"

#include "shim/gmp/routes.h"

INLINE struct number magnitude(mpz_in z)
{
    return (struct number){z->limbs, limb_count(z)};
}

/* A null result is one that the caller does not want. */
INLINE bool has_room(mpz_in z, size_t n)
{
    return z == NULL || (size_t)z->room >= n;
}

INLINE void put_integer(mpz_out z, const limb *x, ptrdiff_t n, bool negate)
{
    if (z != NULL)
        z->size = signed_size(put_number(z->limbs, (struct number){x, unsigned_length(n)}),
                              (n < 0) != negate);
}

/* Most gcds are one limb, and so is the room that a program's variable has for them. So short ones
 * are tried in hope. One that does not fit is found again by GMP, which then makes room. */
enum { HOPEFUL_LIMBS = 4 };

INLINE bool may_hold_gcd(mpz_in g, size_t shorter_n)
{
    return has_room(g, shorter_n <= HOPEFUL_LIMBS ? 1 : shorter_n);
}

static NOINLINE limb gcd_of_integers(mpz_out g, mpz_in a, mpz_in b, const struct call *call)
{
    bool swaps = limb_count(a) < limb_count(b);
    struct number x = magnitude(swaps ? b : a), y = magnitude(swaps ? a : b);
    limb spare[HOPEFUL_LIMBS], *to = has_room(g, y.n) ? g->limbs : spare;
    size_t gn = may_hold_gcd(g, y.n) ? try_gcd(to, x, y, call) : 0;
    if (gn == 0 || !has_room(g, gn))
        return forward_mpz_gcd(g, a, b, call);
    if (to == spare)
        put_number(g->limbs, (struct number){spare, gn});
    g->size = (int)gn;
    return 0;
}

limb mpz_gcd_with_room(mpz_out g, mpz_in a, mpz_in b, const struct call *call)
{
    if ((limb_count(a) | limb_count(b)) != 1)
        return gcd_of_integers(g, a, b, call);
    g->limbs[0] = gcd_of_limbs(a->limbs[0], b->limbs[0]);
    g->size = 1;
    return 0;
}

/* False if it has written nothing. */
static NOINLINE bool try_mpz_gcdext(mpz_out g, mpz_out s, mpz_out t, mpz_in a, mpz_in b,
                                    const struct call *call)
{
    struct number x = magnitude(a), y = magnitude(b);
    limb divisor[INTEGER_LIMBS], of_a[INTEGER_LIMBS], of_b[INTEGER_LIMBS], work[3 * INTEGER_LIMBS];
    ptrdiff_t sn = 0, tn = 0;
    size_t gn = try_long_gcdext(divisor, of_a, &sn, x, y, call);
    if (gn == 0 || !has_room(g, gn))
        return false;
    if (t != NULL)
        tn = other_cofactor(of_b, of_a, sn, (struct number){divisor, gn}, x, y, work);
    bool a_is_negative = a->size < 0;
    put_integer(t, of_b, tn, b->size < 0);
    put_integer(s, of_a, sn, a_is_negative);
    put_integer(g, divisor, (ptrdiff_t)gn, false);
    return true;
}

INLINE void put_cofactor(mpz_out z, int64_t cofactor)
{
    if (z != NULL) {
        z->limbs[0] = unsigned_length(cofactor);
        z->size = (cofactor > 0) - (cofactor < 0);
    }
}

static NOINLINE limb one_limb_mpz_gcdext(mpz_out g, mpz_out s, mpz_out t, mpz_in a, mpz_in b)
{
    struct bezout found = extended_gcd_of_limbs(a->limbs[0], b->limbs[0]);
    found.s *= a->size;
    put_cofactor(t, found.t * b->size);
    put_cofactor(s, found.s);
    put_integer(g, &found.gcd, 1, false);
    return 0;
}

/* GMP's exact division is the quicker way to the cofactor of a much shorter operand. */
limb route_mpz_gcdext(mpz_out g, mpz_out s, mpz_out t, mpz_in a, mpz_in b, const struct call *call)
{
    bool swaps = limb_count(a) < limb_count(b);
    mpz_in longer = swaps ? b : a, shorter = swaps ? a : b;
    mpz_out of_longer = swaps ? t : s, of_shorter = swaps ? s : t;
    size_t n = limb_count(longer), m = limb_count(shorter);
    if (n > INTEGER_LIMBS || s == t || !may_hold_gcd(g, m) || !has_room(of_longer, m) ||
        !has_room(of_shorter, n) || (of_shorter != NULL && m > 1 && n > 2 * m + 1))
        return forward_mpz_gcdext(g, s, t, a, b, call);
    if (n == 1)
        return one_limb_mpz_gcdext(g, s, t, a, b);
    bool done = m == 1 && of_shorter != NULL /* one division then gives both */
                    ? try_mpz_gcdext(g, of_shorter, of_longer, shorter, longer, call)
                    : try_mpz_gcdext(g, of_longer, of_shorter, longer, shorter, call);
    return done ? 0 : forward_mpz_gcdext(g, s, t, a, b, call);
}

static NOINLINE limb invert_integer(mpz_out r, mpz_in a, mpz_in m, const struct call *call)
{
    struct number modulus = magnitude(m);
    limb g[INTEGER_LIMBS], s[INTEGER_LIMBS];
    ptrdiff_t sn = 0;
    size_t gn = try_long_gcdext(g, s, &sn, magnitude(a), modulus, call);
    if (gn == 0)
        return forward_mpz_invert(r, a, m, call);
    if (!is_one((struct number){g, gn}))
        return 0;
    put_zeros(s, unsigned_length(sn), modulus.n);
    put_difference(g, modulus.limbs, s, modulus.n);
    const limb *inverse = (const limb *[]){s, g}[(sn < 0) != (a->size < 0)];
    r->size = (int)put_number(r->limbs, trimmed(inverse, modulus.n));
    return 1;
}

limb route_mpz_invert(mpz_out r, mpz_in a, mpz_in m, const struct call *call)
{
    size_t n = limb_count(m);
    if (n > INTEGER_LIMBS || (size_t)r->room < n || is_one(magnitude(m)))
        return forward_mpz_invert(r, a, m, call);
    if ((limb_count(a) | n) != 1)
        return invert_integer(r, a, m, call);
    struct bezout found = extended_gcd_of_limbs(a->limbs[0], m->limbs[0]);
    if (found.gcd != 1)
        return 0;
    found.s *= a->size;
    r->limbs[0] = (limb)found.s + (m->limbs[0] & -(limb)(found.s < 0));
    r->size = 1;
    return 1;
}

/* Kronecker's symbol of a negative a counts (-1 / b). That is -1 if the odd part of b, with its
 * sign, is 3 modulo 4. */
INLINE limb flips_for_signs(mpz_in a, mpz_in b, limb odd_b)
{
    return -(limb)(a->size < 0) & (odd_b ^ -(limb)(b->size < 0));
}

/* 2^64 is a square. */
INLINE struct number without_low_zeros(mpz_in z)
{
    size_t zeros = 0;
    while (z->limbs[zeros] == 0)
        zeros++;
    return (struct number){z->limbs + zeros, limb_count(z) - zeros};
}

static NOINLINE limb jacobi_of_remainder(struct number x, limb d, limb flips,
                                         const struct call *call)
{
    /* (-1 / d) is in bit 1 of d. */
    return (limb)jacobi_of_limbs(negated_remainder(x, d, call), d, flips ^ d);
}

/* (x / d) for an odd d. */
INLINE limb jacobi_over_limb(struct number x, limb d, limb flips, const struct call *call)
{
    return d == 1 ? (limb)symbol_of(flips) : jacobi_of_remainder(x, d, flips, call);
}

/* (x / y) for x != 0, where one is odd. Each 2 in y counts (2 / x), so the law of reciprocity holds
 * for an even y too. */
INLINE limb jacobi_of_limb(limb x, struct number y, limb odd_y, limb flips, const struct call *call)
{
    if (x == 0)
        __builtin_unreachable();
    flips ^= flips_for_inverting((struct number){&x, 1}, odd_y);
    return jacobi_over_limb(y, odd_part(x), flips, call);
}

static NOINLINE limb jacobi_of_long_pair(struct number x, struct number y, limb flips, mpz_in a,
                                         mpz_in b, const struct call *call)
{
    /* If they differ only at one end, x - y is a limb times a square. */
    size_t at = x.limbs[0] == y.limbs[0] ? y.n - 1 : 0, others = at == 0;
    if (x.n == y.n && are_equal(x.limbs + others, y.limbs + others, y.n - 1) && y.limbs[0] & 1) {
        limb p = x.limbs[at], q = y.limbs[at];
        flips ^= p < q ? y.limbs[0] : 0;
        return p == q ? 0 : jacobi_of_limb(p < q ? q - p : p - q, y, y.limbs[0], flips, call);
    }
    long symbol = try_long_jacobi(x, y, flips, call);
    return symbol != NO_ANSWER ? (limb)symbol : forward_mpz_jacobi(a, b, call);
}

static NOINLINE limb long_jacobi(mpz_in a, mpz_in b, const struct call *call)
{
    struct number x = without_low_zeros(a), y = without_low_zeros(b);
    limb odd_y = odd_part_modulo_limb(y), flips = flips_for_signs(a, b, odd_y);
    if (x.n < y.n) {
        struct number shorter = x;
        flips ^= flips_for_inverting(x, odd_y);
        x = y;
        y = shorter;
    } else {
        flips ^= flips_for_twos(twos_in(y.limbs), x.limbs[0]);
    }
    if (y.n == 1)
        return jacobi_over_limb(x, odd_part(y.limbs[0]), flips, call);
    return jacobi_of_long_pair(x, y, flips, a, b, call);
}

limb mpz_jacobi_with_odd(mpz_in a, mpz_in b, const struct call *call)
{
    limb x = a->limbs[0], y = b->limbs[0];
    if (limb_count(a) != 1 || y == 0)
        return long_jacobi(a, b, call);
    if (limb_count(b) != 1) {
        limb odd_y = bottom_limb(b->limbs[1], y, trailing_zeros(y));
        return jacobi_of_limb(x, magnitude(b), odd_y, flips_for_signs(a, b, odd_y), call);
    }
    limb twos = trailing_zeros(y);
    y >>= twos;
    return (limb)jacobi_of_limbs(x, y, flips_for_signs(a, b, y) ^ flips_for_twos(twos, x));
}
