/* Seeded sizes and operands. The state is per thread. */
#ifndef DOTGMP_SOAK_RANDOM_H
#define DOTGMP_SOAK_RANDOM_H

#include "kernels/limb.h"

/* Learns the thresholds in force, for random_size(). Call it once, before any thread starts. */
void random_start(void);

void random_seed(uint64_t seed, uint64_t trial);

limb random_limb(void);

/* From `least` to `most`, both included. */
size_t random_between(size_t least, size_t most);

bool one_in(size_t n);

/* From 1 to `most`: log-uniform, or near a threshold or a transform length. Long sizes are made
 * rare enough that they do not take all the time. */
size_t random_size(size_t most);

/* From now on, those sizes are at least this, where they can be. */
void random_prefer_sizes_from(size_t least);

/* From 1 to n: the other operand of a balanced, nearly balanced or lopsided pair. */
size_t random_shorter(size_t n);

/* Fills x with random bits, all ones, zeros, a few bits, long runs, or extreme limbs. */
void random_fill(limb *x, size_t n);

/* The same, with a top limb that is not 0. */
void random_fill_to_top(limb *x, size_t n);

#endif
