/* A strip jumps from row to row, which the CPU's own prefetcher does not follow. So while one
 * strip is transformed, the memory of the next is fetched, a few lines between butterflies. */
#ifndef DOTGMP_KERNELS_NTT_LOOKAHEAD_H
#define DOTGMP_KERNELS_NTT_LOOKAHEAD_H

#include "kernels/vector.h"

/* Into the second-level cache. The address need not be mapped. */
INLINE void prefetch(uintptr_t address)
{
    __builtin_prefetch((const void *)address, 0, 2);
}

/* In bytes, but for `rows`. */
struct lookahead {
    uintptr_t row;
    size_t rows, pitch, width, done;
};

INLINE void look_ahead(struct lookahead *ahead)
{
    enum { LINES = 8 };
    if (ahead->rows == 0)
        return;
    UNROLLED
    for (size_t i = 0; i < LINES; i++)
        prefetch(ahead->row + min_size(ahead->done + i * VECTOR_BYTES, ahead->width - 1));
    ahead->done += (size_t)LINES * VECTOR_BYTES;
    if (ahead->done >= ahead->width) {
        ahead->done = 0;
        ahead->row += ahead->pitch;
        ahead->rows--;
    }
}

#endif
