/* Vectors as memory, for code that may be compiled without AVX-512. */
#ifndef DOTGMP_KERNELS_VECTOR_TYPE_H
#define DOTGMP_KERNELS_VECTOR_TYPE_H

#include "kernels/limb.h"

enum { LANES = 8, VECTOR_BYTES = 64 };

/* A vector in memory may be read as limbs or as bytes. */
#ifdef DOTGMP_PORTABLE
typedef struct __attribute__((may_alias, aligned(VECTOR_BYTES))) {
    limb at[LANES];
} vec;
#else
typedef long long vec __attribute__((vector_size(VECTOR_BYTES), may_alias));
#endif

/* A limb inside an array of vectors. */
typedef limb __attribute__((may_alias)) lane;

#endif
