/* Block j of any level of the transform is a residue modulo x^2m - w[j]^2. It splits into blocks
 * 2j and 2j + 1, modulo x^m - w[j] and x^m + w[j]. An inverse table holds 1 / w[j]. */
#ifndef DOTGMP_KERNELS_NTT_TWIDDLES_H
#define DOTGMP_KERNELS_NTT_TWIDDLES_H

#include "kernels/ntt/primes.h"

struct twiddles {
    lane *values, *quotients;
};

INLINE struct v_factor twiddle(struct twiddles table, size_t j)
{
    return (struct v_factor){v_splat(table.values[j]), v_splat(table.quotients[j])};
}

/* Enough for a transform of twice as many vectors. */
enum { KEPT_TWIDDLES = 4096 };

/* Finds the tables of w[j] for j < count <= KEPT_TWIDDLES, by direction. They are worked out on
 * first need, and kept. */
void find_twiddles(struct twiddles tables[2], size_t prime, size_t count);

/* Makes the tables of block j, of `length` >= 16 vectors, in which that block has the number 1.
 * They fill length / 2 vectors of `room`. `kept` has length / 2 entries. */
void make_block_twiddles(struct twiddles tables[2], vec *room, const struct twiddles kept[2],
                         size_t prime, size_t j, size_t length);

#endif
