/* Gcds, cofactors, inverses and Jacobi symbols. Long ones are left to GMP's subquadratic methods,
 * whose innermost steps are hgcd2 and the passes of its matrix. */
#include "shim/gmp/routes/gcd.h"

#include "kernels/gcd/gcd.h"
#include "kernels/gcd/half.h"
#include "kernels/gcd/passes.h"
#include "kernels/linear/linear.h"
#include "shim/core/scratch.h"
#include "shim/core/settings.h"
#include "shim/gmp/routes/division.h"

#include "shim/gmp/routes.h"

struct workspace {
    struct gcd_means means;
    struct scratch large;
    _Alignas(64) limb small[512];
};

static void divide_long(limb *q, limb *r, struct number n, struct number d, const void *originals)
{
    route_tdiv_qr(q, r, 0, n.limbs, n.n, d.limbs, d.n, &(struct call){originals, NULL});
}

limb long_remainder(struct number a, limb d, const struct call *call)
{
    return route_mod_1(a.limbs, a.n, d, &(struct call){call->originals, NULL});
}

limb gcd_with_limb(struct number a, limb b, const struct call *call)
{
    limb odd = odd_part(b), twos = trailing_zeros(a.limbs[0] | b);
    limb rest = negated_remainder(a, odd, call);
    return (rest == 0 ? odd : gcd_of_odd_limbs(odd_part(rest), odd)) << twos;
}

/* From these lengths GMP's method wins, on our steps. A cofactor doubles our passes and adds a
 * reduction. GMP's steps for the symbol are its own, and slow. */
struct limits {
    size_t gcd, gcdext, jacobi;
};

INLINE struct limits limits(void)
{
    size_t n = thresholds.half_gcd, m = thresholds.half_gcd_scalar;
    return vectors_allowed() ? (struct limits){n, n / 2, n + n / 2}
                             : (struct limits){m, m / 5, 3 * m};
}

/* False if there is no memory. */
INLINE bool open_workspace(struct workspace *w, size_t an, size_t bn, const struct call *call)
{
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

size_t try_long_gcd(limb *g, struct number a, struct number b, const struct call *call)
{
    struct workspace w;
    if (b.n >= limits().gcd || !open_workspace(&w, a.n, b.n, call))
        return 0;
    size_t gn = gcd(g, a, b, &w.means);
    close_workspace(&w);
    return gn;
}

/* A cofactor modulo an even number is found by way of the other. */
size_t try_long_gcdext(limb *g, limb *s, ptrdiff_t *sn, struct number a, struct number b,
                       const struct call *call)
{
    struct workspace w;
    bool needs_both = b.n > INTEGER_LIMBS && twos_in(b.limbs) > twos_in(a.limbs);
    if (needs_both || b.n >= limits().gcdext || !open_workspace(&w, a.n, b.n, call))
        return 0;
    size_t gn = extended_gcd(g, s, sn, a, b, &w.means);
    close_workspace(&w);
    return gn;
}

long try_long_jacobi(struct number a, struct number b, limb flips, const struct call *call)
{
    struct workspace w;
    if (b.n >= limits().jacobi || !open_workspace(&w, a.n, b.n, call))
        return NO_ANSWER;
    long symbol = jacobi(a, b, flips, &w.means);
    close_workspace(&w);
    return symbol;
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
    if (!is_plain_gcd(g, a, an, b, bn))
        return forward_gcdext(g, s, sn, a, an, b, bn, call);
    if (an == 1)
        return put_bezout(g, s, sn, extended_gcd_of_limbs(a[0], b[0]));
    size_t gn = try_long_gcdext(g, s, sn, (struct number){a, an}, (struct number){b, bn}, call);
    return gn != 0 ? gn : forward_gcdext(g, s, sn, a, an, b, bn, call);
}

limb route_hgcd2(limb a_high, limb a_low, limb b_high, limb b_low, limb *m,
                 UNUSED const struct call *call)
{
    return half_gcd((struct matrix *)m, (struct wide){a_low, a_high}, (struct wide){b_low, b_high});
}

INLINE bool step_suits_vectors(size_t n)
{
    return n >= thresholds.gcd_step && vectors_allowed();
}

/* Each step returns the length of the longer result. GMP keeps the entries of m below 2^63. */
limb route_hgcd_mul_matrix1_vector(const limb *m, limb *r, const limb *a, limb *b, size_t n,
                                   UNUSED const struct call *call)
{
    if (step_suits_vectors(n))
        apply_matrix(m, r, a, b, n);
    else
        multiply_by_matrix((struct matrix){m[0], m[1], m[2], m[3]}, r, a, b, n);
    return n + ((r[n] | b[n]) != 0);
}

limb route_matrix22_mul1_inverse_vector(const limb *m, limb *r, const limb *a, limb *b, size_t n,
                                        UNUSED const struct call *call)
{
    if (step_suits_vectors(n))
        apply_inverse_matrix(m, r, a, b, n);
    else
        subtract_by_matrix((struct matrix){m[0], m[1], m[2], m[3]}, r, a, b, n);
    return n - ((r[n - 1] | b[n - 1]) == 0);
}
