/* Working memory for large calls, kept by each thread from one call to the next. */
#ifndef DOTGMP_SHIM_SCRATCH_H
#define DOTGMP_SHIM_SCRATCH_H

#include "kernels/limb.h"

/* Lives on the borrower's stack, from scratch_borrow() to scratch_return(). */
struct loan {
    struct arena *arena;
    volatile uint32_t token;
};

/* At least `bytes` of memory, aligned to a page, or null if it cannot be had. */
void *scratch_borrow(struct loan *loan, size_t bytes);

void scratch_return(struct loan *loan);

#endif
