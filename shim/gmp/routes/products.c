/* Each try_ function returns false, having written nothing, past the transform's limit, when
 * there is no memory, or for sizes that break GMP's rules. */
#include "shim/gmp/routes/products.h"

#include "shim/core/scratch.h"
#include "shim/gmp/routes.h"

#include <string.h>

static NOINLINE bool try_with_scratch(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    struct scratch scratch;
    if (bn > NTT_MAX_LIMBS || !scratch_acquire(&scratch, mul_scratch_bytes(an, bn)))
        return false;
    mul_any(r, a, an, b, bn, scratch.memory);
    scratch_release(&scratch);
    return true;
}

/* Products that may be of keys cannot fall back to GMP, whose code at this size branches. */
enum { SECRET_LIMBS = 64 };

static NOINLINE void karatsuba_on_stack(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    _Alignas(64) char scratch[KARATSUBA_SCRATCH_BYTES(SECRET_LIMBS)];
    karatsuba_mul(r, a, an, b, bn, scratch);
}

INLINE bool try_product(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    enum method method = product_method(a, an, b, bn);
    if (method == QUADRATIC && a == b && an == bn)
        sqr_quadratic(r, a, an);
    else if (method == QUADRATIC)
        mul_quadratic(r, a, an, b, bn);
    else if (an <= SECRET_LIMBS)
        karatsuba_on_stack(r, a, an, b, bn);
    else
        return try_with_scratch(r, a, an, b, bn);
    return true;
}

limb long_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, const struct call *call)
{
    return try_product(r, a, an, b, bn) ? r[an + bn - 1] : forward_mul(r, a, an, b, bn, call);
}

limb long_mul_n(limb *r, const limb *a, const limb *b, size_t n, const struct call *call)
{
    return try_product(r, a, n, b, n) ? 0 : forward_mul_n(r, a, b, n, call);
}

limb long_sqr(limb *r, const limb *a, size_t n, const struct call *call)
{
    return try_product(r, a, n, a, n) ? 0 : forward_sqr(r, a, n, call);
}

static bool try_low_product(limb *r, const limb *a, const limb *b, size_t n)
{
    if (mul_low_is_quadratic(n, n)) {
        dot_mul_low(r, n, a, n, b, n);
        return true;
    }
    struct scratch scratch;
    size_t bytes = bytes_for_limbs(2 * n) + mul_scratch_bytes(n, n);
    if (n > NTT_MAX_LIMBS || !scratch_acquire(&scratch, bytes))
        return false;
    limb *product = take_limbs(&scratch.memory, 2 * n);
    mul_any(product, a, n, b, n, scratch.memory);
    memcpy(r, product, n * sizeof(limb));
    scratch_release(&scratch);
    return true;
}

limb route_mullo_n(limb *r, const limb *a, const limb *b, size_t n, const struct call *call)
{
    return try_low_product(r, a, b, n) ? 0 : forward_mullo_n(r, a, b, n, call);
}

static bool try_wrapped(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn)
{
    if (bn == 0 || bn > an || an > rn)
        return false;
    if (an + bn <= rn)
        return try_product(r, a, an, b, bn);
    struct scratch scratch;
    if (rn > NTT_MAX_LIMBS || !scratch_acquire(&scratch, mul_wrapped_scratch_bytes(rn)))
        return false;
    mul_wrapped(r, rn, a, an, b, bn, scratch.memory);
    scratch_release(&scratch);
    return true;
}

limb route_mulmod_bnm1(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn,
                       limb *scratch, const struct call *call)
{
    if (try_wrapped(r, rn, a, an, b, bn))
        return 0;
    return forward_mulmod_bnm1(r, rn, a, an, b, bn, scratch, call);
}

limb route_sqrmod_bnm1(limb *r, size_t rn, const limb *a, size_t an, limb *scratch,
                       const struct call *call)
{
    if (try_wrapped(r, rn, a, an, a, an))
        return 0;
    return forward_sqrmod_bnm1(r, rn, a, an, scratch, call);
}
