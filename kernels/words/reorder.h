#ifndef DOTGMP_KERNELS_WORDS_REORDER_H
#define DOTGMP_KERNELS_WORDS_REORDER_H

#include "kernels/words/scalar_words.h"

enum { REORDER_LEAST_LIMBS = 8 };

/* reorder_limbs(), a vector at a time, for n >= REORDER_LEAST_LIMBS. */
void *reorder_vectors(void *to, const void *from, size_t n, byte_order order);

#endif
