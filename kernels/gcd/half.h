#ifndef DOTGMP_KERNELS_GCD_HALF_H
#define DOTGMP_KERNELS_GCD_HALF_H

#include "kernels/gcd/matrix.h"
#include "kernels/gcd/word.h"

/* Subtracts the smaller of a and b from the larger for as long as both stay at 2^65 or above, and
 * gives the matrix of those steps. If both are below 2^96 after the first step, or when the larger
 * has just become the smaller, it goes on without their low 32 bits. Returns false, and writes
 * nothing, if there is no step. */
bool half_gcd(struct matrix *result, struct wide a, struct wide b);

#endif
