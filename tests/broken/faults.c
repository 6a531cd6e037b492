/* Linked with --wrap into a copy of the shim, to show that wrong results are noticed. Each fault
 * is one bit, at one length. */
#include "kernels/linear/add.h"
#include "kernels/mul/ifma_basecase.h"

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
__typeof__(dot_add) __real_dot_add, __real_dot_sub;
__typeof__(dot_mul) __real_dot_mul;

limb __wrap_dot_add(limb *r, const limb *a, const limb *b, size_t n)
{
    limb carry = __real_dot_add(r, a, b, n);
    r[n - 1] ^= n == 100;
    return carry;
}

limb __wrap_dot_sub(limb *r, const limb *a, const limb *b, size_t n)
{
    return __real_dot_sub(r, a, b, n) ^ (n == 100);
}

limb __wrap_dot_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    limb top = __real_dot_mul(r, a, an, b, bn);
    r[0] ^= bn == 40;
    return top;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
