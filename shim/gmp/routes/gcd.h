/* What the gcd family's routes share, and those that are too quick for one more jump. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_GCD_H
#define DOTGMP_SHIM_GMP_ROUTES_GCD_H

#include "kernels/gcd/limbs.h"
#include "kernels/gcd/word.h"
#include "shim/gmp/route.h"

/* Past this, GMP's layers cost nothing to speak of, and its second cofactor is the quicker. */
enum { INTEGER_LIMBS = 40 };

limb long_remainder(struct number a, limb d, const struct call *call);

/* -a times a square modulo an odd d, and at most d. That serves a gcd or a symbol. */
INLINE limb negated_remainder(struct number a, limb d, const struct call *call)
{
    enum { HENSEL_LIMBS = 6 };
    if (d == 1)
        return 0;
    if (a.n <= 2)
        return d - wide_remainder((struct wide){a.limbs[0], a.n == 2 ? a.limbs[1] : 0}, d);
    return a.n <= HENSEL_LIMBS ? hensel_remainder(a, d) : d - long_remainder(a, d, call);
}

limb gcd_with_limb(struct number a, limb b, const struct call *call);

/* The kernels of those names. They return 0, or for the symbol NO_ANSWER, to leave it to GMP. */
size_t try_long_gcd(limb *g, struct number a, struct number b, const struct call *call);
size_t try_long_gcdext(limb *g, limb *s, ptrdiff_t *sn, struct number a, struct number b,
                       const struct call *call);
long try_long_jacobi(struct number a, struct number b, limb flips, const struct call *call);
enum { NO_ANSWER = 2 };

INLINE size_t try_gcd(limb *g, struct number a, struct number b, const struct call *call)
{
    if (b.n == 1) {
        g[0] = a.n == 1 ? gcd_of_limbs(a.limbs[0], b.limbs[0]) : gcd_with_limb(a, b.limbs[0], call);
        return 1;
    }
    return a.n == 2 ? gcd_of_two_limbs(g, a.limbs, b.limbs) : try_long_gcd(g, a, b, call);
}

/* Bit 1 of `sign` negates the symbol. */
INLINE limb route_jacobi_base(limb a, limb b, int sign, const struct call *call)
{
    if (b == 1 || b % 2 == 0)
        return forward_jacobi_base(a, b, sign, call);
    return (limb)jacobi_of_limbs(a, b, (limb)sign);
}

limb mpz_gcd_with_room(mpz_out g, mpz_in a, mpz_in b, const struct call *call);

INLINE limb route_mpz_gcd(mpz_out g, mpz_in a, mpz_in b, const struct call *call)
{
    return g->room == 0 ? forward_mpz_gcd(g, a, b, call) : mpz_gcd_with_room(g, a, b, call);
}

limb mpz_jacobi_with_odd(mpz_in a, mpz_in b, const struct call *call);

/* Also mpz_legendre and mpz_kronecker. */
INLINE limb route_mpz_jacobi(mpz_in a, mpz_in b, const struct call *call)
{
    if (a->size == 1 && a->limbs[0] == 1)
        return 1;
    return (a->limbs[0] | b->limbs[0]) & 1 ? mpz_jacobi_with_odd(a, b, call) : 0;
}

#endif
