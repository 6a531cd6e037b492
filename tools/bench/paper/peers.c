/* What else the paper's routines are timed against, behind the same signatures. */
#include "kernels/linear/add.h"

#include <gmp.h>

limb kernel_add(limb *r, const limb *a, const limb *b, size_t n)
{
    return (n > ADD_SECRET_LIMBS ? dot_add_skipping : dot_add)(r, a, b, n);
}

limb kernel_sub(limb *r, const limb *a, const limb *b, size_t n)
{
    return (n > ADD_SECRET_LIMBS ? dot_sub_skipping : dot_sub)(r, a, b, n);
}

void mul_4x4_by_mpz(limb *r, limb *a, limb *b)
{
    mpz_t x = MPZ_ROINIT_N(a, 4), y = MPZ_ROINIT_N(b, 4), product = {{8, 0, r}};
    mpz_mul(product, x, y);
}
