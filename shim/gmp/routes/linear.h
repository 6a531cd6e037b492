/* Sums, shifts, and products by one limb. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_LINEAR_H
#define DOTGMP_SHIM_GMP_ROUTES_LINEAR_H

#include "kernels/linear/add.h"
#include "kernels/linear/linear.h"
#include "shim/gmp/route.h"

INLINE bool may_branch_on_carries(size_t n)
{
    return n > ADD_SECRET_LIMBS && !settings.constant_time;
}

INLINE limb route_add_n(limb *r, const limb *a, const limb *b, size_t n,
                        UNUSED const struct call *call)
{
    return may_branch_on_carries(n) ? dot_add_skipping(r, a, b, n) : dot_add(r, a, b, n);
}

INLINE limb route_sub_n(limb *r, const limb *a, const limb *b, size_t n,
                        UNUSED const struct call *call)
{
    return may_branch_on_carries(n) ? dot_sub_skipping(r, a, b, n) : dot_sub(r, a, b, n);
}

INLINE limb route_mul_1(limb *r, const limb *a, size_t n, limb b, UNUSED const struct call *call)
{
    return mul_1(r, a, n, b);
}

INLINE limb route_addmul_1(limb *r, const limb *a, size_t n, limb b, UNUSED const struct call *call)
{
    return addmul_1(r, a, n, b);
}

INLINE limb route_submul_1(limb *r, const limb *a, size_t n, limb b, UNUSED const struct call *call)
{
    return submul_1(r, a, n, b);
}

/* Other counts are against GMP's rules, and get whatever GMP makes of them. */
INLINE limb route_lshift(limb *r, const limb *a, size_t n, unsigned bits, const struct call *call)
{
    return bits - 1 < LIMB_BITS - 1 ? shift_left(r, a, n, bits)
                                    : forward_lshift(r, a, n, bits, call);
}

INLINE limb route_rshift(limb *r, const limb *a, size_t n, unsigned bits, const struct call *call)
{
    return bits - 1 < LIMB_BITS - 1 ? shift_right(r, a, n, bits)
                                    : forward_rshift(r, a, n, bits, call);
}

#endif
