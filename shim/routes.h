#ifndef DOTGMP_SHIM_ROUTES_H
#define DOTGMP_SHIM_ROUTES_H

#include "kernels/add.h"
#include "kernels/basecase.h"
#include "kernels/thresholds.h"
#include "shim/link.h"
#include "shim/settings.h"

INLINE size_t route_gate(enum function function)
{
    return function <= FN_sub_n ? thresholds.add : 8;
}
#define route_takes_small(f) ((f) > FN_sub_n)
#define takes_add_n(...) true
#define takes_sub_n(...) true
#define takes_mul(r, a, an, b, bn) (bn < 2000)
#define takes_mul_n(r, a, b, n) (n < 2000)
#define takes_sqr(r, a, n) (n < 2000)
#define takes_mul_basecase(...) true
#define takes_sqr_basecase(...) true

INLINE bool may_branch_on_carries(size_t n)
{
    return n > ADD_SECRET_LIMBS && !settings.constant_time;
}

#define ROUTE(name, ...)                                                                           \
    INLINE limb run_##name(__VA_ARGS__, __attribute__((unused)) const struct link *link)

ROUTE(add_n, limb *r, const limb *a, const limb *b, size_t n)
{
    return may_branch_on_carries(n) ? dot_add_skipping(r, a, b, n) : dot_add(r, a, b, n);
}
ROUTE(sub_n, limb *r, const limb *a, const limb *b, size_t n)
{
    return may_branch_on_carries(n) ? dot_sub_skipping(r, a, b, n) : dot_sub(r, a, b, n);
}
ROUTE(mul, limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    return dot_mul(r, a, an, b, bn);
}
ROUTE(mul_basecase, limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    return dot_mul(r, a, an, b, bn);
}
ROUTE(mul_n, limb *r, const limb *a, const limb *b, size_t n)
{
    return dot_mul(r, a, n, b, n);
}
ROUTE(sqr, limb *r, const limb *a, size_t n)
{
    return dot_sqr(r, a, n);
}
ROUTE(sqr_basecase, limb *r, const limb *a, size_t n)
{
    return dot_sqr(r, a, n);
}
#endif
