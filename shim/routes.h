/* Who does a call, us or GMP. Each interposed function has
 *
 *   a gate        the least size that we take, tested first and alone
 *   takes_NAME    whether we take a call that has passed the gate
 *   run_NAME      the call itself, which may still fall back to GMP for want of memory
 */
#ifndef DOTGMP_SHIM_ROUTES_H
#define DOTGMP_SHIM_ROUTES_H

#include "shim/routes/division.h"
#include "shim/routes/linear.h"
#include "shim/routes/powers.h"
#include "shim/routes/products.h"

INLINE bool route_takes_small(enum function function)
{
    return function == FN_mul || function == FN_mul_n || function == FN_sqr ||
           function == FN_mul_basecase || function == FN_sqr_basecase || function == FN_tdiv_qr;
}

INLINE size_t route_gate(enum function function)
{
    switch (function) {
    case FN_add_n:
    case FN_sub_n:
        return thresholds.add;
    case FN_mul_1:
    case FN_addmul_1:
    case FN_submul_1:
        return thresholds.mul_1;
    case FN_lshift:
    case FN_rshift:
        return thresholds.shift;
    case FN_mullo_n:
        return thresholds.mullo;
    case FN_mulmod_bnm1:
    case FN_sqrmod_bnm1:
        return thresholds.mulmod;
    case FN_div_q:
        return DIVISION_LEAST_LIMBS;
    case FN_divrem_1:
        return thresholds.divrem_1;
    case FN_hgcd_mul_matrix1_vector:
    case FN_matrix22_mul1_inverse_vector:
        return thresholds.gcd_step;
    case FN_powm:
    case FN_sec_powm:
        return thresholds.power;
    default:
        return 1;
    }
}

#endif
