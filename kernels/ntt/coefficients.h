/* From limbs to residues of coefficients, and back. */
#ifndef DOTGMP_KERNELS_NTT_COEFFICIENTS_H
#define DOTGMP_KERNELS_NTT_COEFFICIENTS_H

#include "kernels/ntt/plan.h"
#include "kernels/ntt/primes.h"

/* A coefficient is handled as two halves of bits / 2 <= 46 bits. Eight coefficients fill `bits`
 * bytes, so every vector finds its halves at the same places. */
struct cutter {
    vec bytes[2];  /* the eight bytes from where each low and each high half starts */
    vec shifts[2]; /* and at which bit */
    unsigned bits;
};

void make_cutter(struct cutter *cutter, unsigned bits);

/* Vectors first to first + count - 1 of the n-limb number x, as residues below 3p. Past the end
 * of x they are zero. `high_weight` is 2^(bits / 2). */
void cut_coefficients(vec *residues, const struct cutter *cutter, const struct field *field,
                      struct factor high_weight, const limb *x, size_t n, size_t first,
                      size_t count);

/* Writes the low rn limbs of the number whose coefficients have these residues, as the inverse
 * transform leaves them. Those of prime i start at residues + i * stride. */
void join_coefficients(limb *r, size_t rn, const struct ntt_plan *plan, const struct cutter *cutter,
                       const vec *residues, size_t stride);

#endif
