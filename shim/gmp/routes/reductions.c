#include "shim/gmp/routes/reductions.h"

#include "kernels/linear/add.h"
#include "kernels/mul/mul.h"
#include "shim/gmp/routes.h"

#include <string.h>

/* With the whole inverse given, two products win once the chain of digits is this long. */
enum { BY_PRODUCTS_LIMBS = 33 };

static NOINLINE void reduce_by_products(limb *r, const limb *u, const limb *m, size_t n,
                                        const limb *inverse)
{
    limb q[REDC_N_MOST_LIMBS], multiple[2 * REDC_N_MOST_LIMBS];
    dot_mul_low(q, n, u, n, inverse, n);
    dot_mul(multiple, q, n, m, n);
    addmul_1(r, m, n, dot_sub(r, u + n, multiple + n, n));
}

/* This one takes +1 / m, subtracts its multiple of m, and leaves u alone. */
limb route_redc_n(limb *r, limb *u, const limb *m, size_t n, const limb *inverse,
                  const struct call *call)
{
    if (n > REDC_N_MOST_LIMBS)
        return forward_redc_n(r, u, m, n, inverse, call);
    if (n >= BY_PRODUCTS_LIMBS && vectors_allowed()) {
        reduce_by_products(r, u, m, n, inverse);
        return 0;
    }
    limb copy[2 * REDC_N_MOST_LIMBS], carry;
    if (n >= thresholds.redc && vectors_allowed())
        carry = redc_in_digits(r, u, m, n, -inverse[0]);
    else if (n <= REDC_UNROLLED_LIMBS)
        carry = scalar_redcs[n - 1](r, u, m, n, -inverse[0]);
    else
        carry = redc_by_strips(r, memcpy(copy, u, 2 * n * sizeof(limb)), m, n, -inverse[0]);
    redc_to_difference(r, carry, u, m, n);
    return 0;
}
