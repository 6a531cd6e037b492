/* Gcds, cofactors, inverses and Jacobi symbols. Long ones are left to GMP's subquadratic methods,
 * whose innermost step is hgcd2. */
#include "kernels/gcd/gcd.h"
#include "kernels/gcd/half.h"
#include "kernels/gcd/limbs.h"
#include "shim/core/scratch.h"
#include "shim/core/settings.h"
#include "shim/gmp/routes/division.h"

#include "shim/gmp/routes.h"

/* Past this, GMP's layers cost nothing to speak of, and its second cofactor is the quicker. */
enum { INTEGER_LIMBS = 40 };

struct workspace {
    struct gcd_means means;
    struct scratch large;
    _Alignas(64) limb small[512];
};

static void divide_long(limb *q, limb *r, struct number n, struct number d, const void *originals)
{
    route_tdiv_qr(q, r, 0, n.limbs, n.n, d.limbs, d.n, &(struct call){originals, NULL});
}

static NOINLINE limb long_remainder(struct number a, limb d, const struct call *call)
{
    return route_mod_1(a.limbs, a.n, d, &(struct call){call->originals, NULL});
}

INLINE limb remainder_of(struct number a, limb d, const struct call *call)
{
    if (a.n <= DIVIDER_LIMBS)
        return divide_by_hardware(NULL, a.limbs, a.n, d);
    return d == 1 ? 0 : long_remainder(a, d, call);
}

static NOINLINE limb gcd_with_limb(struct number a, limb b, const struct call *call)
{
    limb odd = odd_part(b), twos = trailing_zeros(a.limbs[0] | b), rest = remainder_of(a, odd, call);
    return (rest == 0 ? odd : gcd_of_odd_limbs(odd_part(rest), odd)) << twos;
}

/* False if the numbers are too long for the quadratic method, or there is no memory. */
INLINE bool open_workspace(struct workspace *w, size_t an, size_t bn, const struct call *call)
{
    if (bn >= (vectors_allowed() ? thresholds.half_gcd : thresholds.half_gcd_scalar))
        return false;
    size_t bytes = gcd_scratch_limbs(an, bn) * LIMB_BYTES;
    w->means = (struct gcd_means){w->small, vectors_allowed() ? thresholds.gcd_vector : SIZE_MAX,
                                  divide_long, call->originals};
    if (LIKELY(bytes <= sizeof w->small))
        return true;
    if (!scratch_acquire(&w->large, bytes))
        return false;
    w->means.scratch = w->large.memory;
    return true;
}

INLINE void close_workspace(struct workspace *w)
{
    if (UNLIKELY(w->means.scratch != w->small))
        scratch_release(&w->large);
}

/* These two return the length of the gcd, or 0 if they leave the work to GMP. */
static NOINLINE size_t try_long_gcd(limb *g, struct number a, struct number b,
                                    const struct call *call)
{
    struct workspace w;
    if (!open_workspace(&w, a.n, b.n, call))
        return 0;
    size_t gn = gcd(g, a, b, &w.means);
    close_workspace(&w);
    return gn;
}

static NOINLINE size_t try_long_gcdext(limb *g, limb *s, ptrdiff_t *sn, struct number a,
                                       struct number b, const struct call *call)
{
    struct workspace w;
    if (a.n > 1 && b.n > INTEGER_LIMBS && twos_in(b.limbs) > twos_in(a.limbs))
        return 0; /* that would take a second cofactor */
    if (!open_workspace(&w, a.n, b.n, call))
        return 0;
    size_t gn = extended_gcd(g, s, sn, a, b, &w.means);
    close_workspace(&w);
    return gn;
}

INLINE size_t try_gcd(limb *g, struct number a, struct number b, const struct call *call)
{
    if (b.n == 1) {
        g[0] = a.n == 1 ? gcd_of_limbs(a.limbs[0], b.limbs[0]) : gcd_with_limb(a, b.limbs[0], call);
        return 1;
    }
    return a.n == 2 ? gcd_of_two_limbs(g, a.limbs, b.limbs) : try_long_gcd(g, a, b, call);
}

INLINE size_t try_gcdext(limb *g, limb *s, ptrdiff_t *sn, struct number a, struct number b,
                         const struct call *call)
{
    if (b.n > 1 || a.n > 1)
        return try_long_gcdext(g, s, sn, a, b, call);
    return put_bezout(g, s, sn, extended_gcd_of_limbs(a.limbs[0], b.limbs[0]));
}

limb route_gcd_1(const limb *a, size_t n, limb b, const struct call *call)
{
    if (b == 0 || a[n - 1] == 0)
        return forward_gcd_1(a, n, b, call);
    return n == 1 ? gcd_of_limbs(a[0], b) : gcd_with_limb((struct number){a, n}, b, call);
}

/* The kernels read all before they write, but for copying b when that is the gcd. */
INLINE bool is_plain_gcd(const limb *g, const limb *a, size_t an, const limb *b, size_t bn)
{
    return an >= bn && a[an - 1] != 0 && b[bn - 1] != 0 && is_same_or_apart(g, bn, b, bn);
}

limb route_gcd(limb *g, limb *a, size_t an, limb *b, size_t bn, const struct call *call)
{
    size_t gn = 0;
    if (is_plain_gcd(g, a, an, b, bn) && (a[0] | b[0]) & 1)
        gn = try_gcd(g, (struct number){a, an}, (struct number){b, bn}, call);
    return gn != 0 ? gn : forward_gcd(g, a, an, b, bn, call);
}

limb route_gcdext(limb *g, limb *s, ptrdiff_t *sn, limb *a, size_t an, limb *b, size_t bn,
                  const struct call *call)
{
    size_t gn = 0;
    if (is_plain_gcd(g, a, an, b, bn))
        gn = try_gcdext(g, s, sn, (struct number){a, an}, (struct number){b, bn}, call);
    return gn != 0 ? gn : forward_gcdext(g, s, sn, a, an, b, bn, call);
}

limb route_hgcd2(limb a_high, limb a_low, limb b_high, limb b_low, limb *m,
                 UNUSED const struct call *call)
{
    return half_gcd((struct matrix *)m, (struct wide){a_low, a_high}, (struct wide){b_low, b_high});
}

/* Bit 1 of `sign` negates the symbol. */
limb route_jacobi_base(limb a, limb b, int sign, const struct call *call)
{
    if (b == 1 || b % 2 == 0)
        return forward_jacobi_base(a, b, sign, call);
    return (limb)jacobi_of_limbs(a, b, (limb)sign);
}

INLINE struct number magnitude(const struct integer *z)
{
    return (struct number){z->limbs, limb_count(z)};
}

/* A null result is one that the caller does not want. */
INLINE bool has_room(const struct integer *z, size_t n)
{
    return z == NULL || (size_t)z->room >= n;
}

INLINE void put_integer(struct integer *z, const limb *x, ptrdiff_t n, bool negate)
{
    if (z != NULL)
        z->size = signed_size(put_number(z->limbs, (struct number){x, unsigned_length(n)}),
                              (n < 0) != negate);
}

/* Most gcds are one limb, and so is the room that a program's variable has for them. So short ones
 * are tried in hope. One that does not fit is found again by GMP, which then makes room. */
enum { HOPEFUL_LIMBS = 4 };

INLINE bool may_hold_gcd(const struct integer *g, size_t shorter_n)
{
    return has_room(g, shorter_n <= HOPEFUL_LIMBS ? 1 : shorter_n);
}

static NOINLINE limb gcd_of_integers(struct integer *g, const struct integer *a,
                                     const struct integer *b, const struct call *call)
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

limb route_mpz_gcd(struct integer *g, const struct integer *a, const struct integer *b,
                   const struct call *call)
{
    if (g->room == 0)
        return forward_mpz_gcd(g, a, b, call);
    if ((limb_count(a) | limb_count(b)) != 1)
        return gcd_of_integers(g, a, b, call);
    g->limbs[0] = gcd_of_limbs(a->limbs[0], b->limbs[0]);
    g->size = 1;
    return 0;
}

/* For an a that is no shorter than b, as GMP arranges. False if it has written nothing. */
static NOINLINE bool try_mpz_gcdext(struct integer *g, struct integer *s, struct integer *t,
                           const struct integer *a, const struct integer *b,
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

INLINE void put_cofactor(struct integer *z, int64_t cofactor)
{
    if (z != NULL) {
        z->limbs[0] = unsigned_length(cofactor);
        z->size = (cofactor > 0) - (cofactor < 0);
    }
}

static NOINLINE limb one_limb_mpz_gcdext(struct integer *g, struct integer *s, struct integer *t,
                                         const struct integer *a, const struct integer *b)
{
    struct bezout found = extended_gcd_of_limbs(a->limbs[0], b->limbs[0]);
    found.s *= a->size;
    put_cofactor(t, found.t * b->size);
    put_cofactor(s, found.s);
    put_integer(g, &found.gcd, 1, false);
    return 0;
}

/* GMP's exact division is the quicker way to the cofactor of a much shorter operand. */
limb route_mpz_gcdext(struct integer *g, struct integer *s, struct integer *t,
                      const struct integer *a, const struct integer *b, const struct call *call)
{
    bool swaps = limb_count(a) < limb_count(b);
    const struct integer *longer = swaps ? b : a, *shorter = swaps ? a : b;
    struct integer *of_longer = swaps ? t : s, *of_shorter = swaps ? s : t;
    size_t n = limb_count(longer), m = limb_count(shorter);
    if (n > INTEGER_LIMBS || s == t || !may_hold_gcd(g, m) || !has_room(of_longer, m) ||
        !has_room(of_shorter, n) || (of_shorter != NULL && n > 2 * m + 1))
        return forward_mpz_gcdext(g, s, t, a, b, call);
    if (n == 1)
        return one_limb_mpz_gcdext(g, s, t, a, b);
    return try_mpz_gcdext(g, of_longer, of_shorter, longer, shorter, call) ? 0 : forward_mpz_gcdext(g, s, t, a, b, call);
}

static NOINLINE limb invert_integer(struct integer *r, const struct integer *a,
                                    const struct integer *m, const struct call *call)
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

limb route_mpz_invert(struct integer *r, const struct integer *a, const struct integer *m,
                      const struct call *call)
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
INLINE limb flips_for_signs(const struct integer *a, const struct integer *b, limb odd_b)
{
    return -(limb)(a->size < 0) & (odd_b ^ -(limb)(b->size < 0));
}

/* Each 2 in b counts (2 / a), so the law of reciprocity holds for an even b too. */
static NOINLINE limb long_jacobi(const struct integer *a, const struct integer *b,
                                 const struct call *call)
{
    struct number x = magnitude(a), y = magnitude(b);
    limb odd_y = odd_part_modulo_limb(y), flips = flips_for_signs(a, b, odd_y);
    if (x.n < y.n) {
        flips ^= flips_for_inverting(x, odd_y);
        x = y;
        y = magnitude(a);
    } else {
        flips ^= flips_for_twos(twos_in(y.limbs), x.limbs[0]);
    }
    if (y.n == 1) {
        limb odd = odd_part(y.limbs[0]);
        return (limb)jacobi_of_limbs(remainder_of(x, odd, call), odd, flips);
    }
    struct workspace w;
    if (!open_workspace(&w, x.n, y.n, call))
        return forward_mpz_jacobi(a, b, call);
    long symbol = jacobi(x, y, flips, &w.means);
    close_workspace(&w);
    return (limb)symbol;
}

/* Also mpz_legendre and mpz_kronecker. */
limb route_mpz_jacobi(const struct integer *a, const struct integer *b, const struct call *call)
{
    limb x = a->limbs[0], y = b->limbs[0];
    if (((x | y) & 1) == 0)
        return 0;
    if ((limb_count(a) | limb_count(b)) != 1)
        return long_jacobi(a, b, call);
    limb twos = trailing_zeros(y);
    y >>= twos;
    return (limb)jacobi_of_limbs(x, y, flips_for_signs(a, b, y) ^ flips_for_twos(twos, x));
}
