/* From limbs to residues of coefficients. Eight coefficients fill `bits` bytes, so every vector
 * finds them at the same places. */
#ifndef DOTGMP_KERNELS_NTT_CUT_H
#define DOTGMP_KERNELS_NTT_CUT_H

#include "kernels/ntt/plan.h"
#include "kernels/ntt/primes.h"

/* Byte indices 0 to 7. */
#define EIGHT_BYTES ((limb)0x0706050403020100)

/* Lane i is i * bits + first. */
INLINE vec bit_offsets(size_t bits, size_t first)
{
    static const limb INDICES[LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    return v_mad_low(v_splat(first), v_load(INDICES), v_splat(bits));
}

/* How to take the same bits from each coefficient. */
struct bit_field {
    vec bytes, shifts, mask;
};

struct cutter {
    struct bit_field low, high; /* the first 48 bits, and the rest */
    size_t bits;
    bool is_narrow; /* the high part times 2^48 - p needs no reduction */
};

void make_cutter(struct cutter *cutter, const struct ntt_plan *plan);

struct number {
    const limb *limbs;
    size_t n;
};

/* Vectors first to first + count - 1 of x, as residues below 11p. Past its end they are zero. */
void cut_coefficients(vec *residues, const struct cutter *cutter, const struct field *field,
                      struct number x, size_t first, size_t count);

#endif
