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

/* While on loan: memory that other uses of the arena leave alone. It starts as zeros, and does so
 * again after a call is abandoned. */
enum { SCRATCH_KEEPSAKE_BYTES = 16384 };
void *scratch_keepsake(const struct loan *loan);

void scratch_return(struct loan *loan);

#endif
