/* Sums, shifts and products by one limb. */
#ifndef DOTGMP_SHIM_ROUTES_LINEAR_H
#define DOTGMP_SHIM_ROUTES_LINEAR_H

#include "kernels/add.h"
#include "kernels/linear.h"
#include "shim/routes/route.h"
#include "shim/settings.h"

INLINE bool may_branch_on_carries(size_t n)
{
    return n > ADD_SECRET_LIMBS && !settings.constant_time;
}

#define takes_add_n(r, a, b, n) (is_below_or_apart(r, a, n) && is_below_or_apart(r, b, n))
#define run_add_n(r, a, b, n, link)                                                                \
    (may_branch_on_carries(n) ? dot_add_skipping(r, a, b, n) : dot_add(r, a, b, n))

#define takes_sub_n takes_add_n
#define run_sub_n(r, a, b, n, link)                                                                \
    (may_branch_on_carries(n) ? dot_sub_skipping(r, a, b, n) : dot_sub(r, a, b, n))

#define takes_mul_1(r, a, n, b) is_below_or_apart(r, a, n)
#define run_mul_1(r, a, n, b, link) mul_1(r, a, n, b)

#define takes_addmul_1(r, a, n, b) is_same_or_apart(r, n, a, n)
#define run_addmul_1(r, a, n, b, link) addmul_1(r, a, n, b)

#define takes_submul_1 takes_addmul_1
#define run_submul_1(r, a, n, b, link) submul_1(r, a, n, b)

/* Other counts are against GMP's rules, and get whatever GMP makes of them. */
#define takes_lshift(r, a, n, bits) ((bits)-1 < LIMB_BITS - 1 && is_below_or_apart(a, r, n))
#define run_lshift(r, a, n, bits, link) shift_left(r, a, n, bits)

#define takes_rshift(r, a, n, bits) ((bits)-1 < LIMB_BITS - 1 && is_below_or_apart(r, a, n))
#define run_rshift(r, a, n, bits, link) shift_right(r, a, n, bits)

/* The gcd's steps. Each returns the length of the longer result, and GMP keeps the entries of m
 * below 2^63. */
INLINE bool gcd_step_is_apart(const limb *r, const limb *b, size_t written, const limb *a, size_t n)
{
    return is_apart_from_both(r, written, a, n, b, written) && is_apart(b, written, a, n);
}

#define takes_hgcd_mul_matrix1_vector(m, r, a, b, n) gcd_step_is_apart(r, b, (n) + 1, a, n)
INLINE limb run_hgcd_mul_matrix1_vector(const limb *m, limb *r, const limb *a, limb *b, size_t n,
                                        LINK)
{
    apply_matrix(m, r, a, b, n);
    return n + ((r[n] | b[n]) != 0);
}

#define takes_matrix22_mul1_inverse_vector(m, r, a, b, n) gcd_step_is_apart(r, b, n, a, n)
INLINE limb run_matrix22_mul1_inverse_vector(const limb *m, limb *r, const limb *a, limb *b,
                                             size_t n, LINK)
{
    apply_inverse_matrix(m, r, a, b, n);
    return n - ((r[n - 1] | b[n - 1]) == 0);
}

#endif
