/* From the residues of a product's coefficients to its limbs. */
#ifndef DOTGMP_KERNELS_NTT_JOIN_H
#define DOTGMP_KERNELS_NTT_JOIN_H

#include "kernels/ntt/plan.h"
#include "kernels/ntt/primes.h"

/* Numbers are put together from halves of bits / 2 <= 46 bits. A coefficient of the product is
 * below 2^(2 bits + 29), so it spans five at most. */
enum { HALVES = 5 };

struct joiner {
    vec shifts[2]; /* the bit of its byte at which each low and each high half starts */
    /* Where each byte comes from, for the first and for the last four coefficients. */
    uint8_t sources[2][2][VECTOR_BYTES];
    /* The halves of P(i), at the top of 52 bits: IFMA then splits a product at a half's edge. */
    limb earlier_product[MAX_PRIMES][HALVES - 1];
    const struct ntt_plan *plan;
    const struct prime *primes;
};

void make_joiner(struct joiner *joiner, const struct ntt_plan *plan);

/* `count` vectors as the inverse transform leaves them, and then zeros. Those of prime i start at
 * first + i * stride. */
struct residues {
    const vec *first;
    size_t stride, count;
};

/* Writes the low rn limbs of the number that has these coefficients.
 *
 * A long number may be joined in parts that end with whole vectors, in any order. `previous` is
 * the last vector of the part below, or null. The value returned is still to be added to the part
 * above. */
limb join_coefficients(limb *r, size_t rn, const struct joiner *joiner, struct residues x,
                       const vec *previous);

#endif
