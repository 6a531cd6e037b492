/* Products by a number-theoretic transform, for an >= bn >= NTT_LEAST_LIMBS. All arithmetic is on
 * integers, and plan.c chooses sizes at which it is exact. Results overlap no operand. Scratch is
 * aligned to 64 bytes. */
#ifndef DOTGMP_KERNELS_NTT_NTT_H
#define DOTGMP_KERNELS_NTT_NTT_H

#include "kernels/ntt/plan.h"

/* The limits of the shorter operand. The upper one, 1 GiB, leaves the primes roots to spare. */
enum { NTT_LEAST_LIMBS = 16, NTT_MAX_LIMBS = 1 << 27 };

/* Enough for these sizes and any smaller. */
size_t ntt_scratch_bytes(size_t an, size_t bn);

/* r = a * b. Equal operands are squared. */
void ntt_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, void *scratch);
void ntt_mul_by_plan(limb *r, const limb *a, size_t an, const limb *b, size_t bn,
                     struct ntt_plan plan, void *scratch);

/* The least size from n at which ntt_mul_wrapped() works. It is below n + n / 4 + 48. */
size_t ntt_wrapping_size(size_t n);

/* Writes rn + NTT_SPILL_LIMBS limbs that are congruent to a * b modulo 2^(64 rn) - 1, and zero
 * only if a * b is. Needs an <= rn <= NTT_MAX_LIMBS, and the scratch of an rn x rn product.
 * Returns false, having done nothing, if no transform wraps round at rn. */
enum { NTT_SPILL_LIMBS = 2 };
bool ntt_mul_wrapped(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn,
                     void *scratch);

#endif
