/* Division by one limb of a long number, with n >= STREAMS. */
#ifndef DOTGMP_KERNELS_DIVISION_STREAMS_H
#define DOTGMP_KERNELS_DIVISION_STREAMS_H

#include "kernels/limb.h"

enum { STREAMS = 4 };

/* As divide_by_limb(). */
limb divide_in_streams(limb *q, const limb *a, size_t n, limb d);

/* As divide_exactly_by_limb(). */
limb divide_exactly_in_streams(limb *q, const limb *a, size_t n, limb d);

#endif
