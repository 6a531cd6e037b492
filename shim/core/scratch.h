/* Working memory for large calls, from one pool for the whole process. It belongs to the call,
 * whichever thread runs it. It takes no lock, and makes no system call but mmap and munmap. */
#ifndef DOTGMP_SHIM_CORE_SCRATCH_H
#define DOTGMP_SHIM_CORE_SCRATCH_H

#include "kernels/limb.h"

enum { SCRATCH_CACHE_BYTES = 16384 };

/* Lives on the caller's stack, from scratch_acquire() to scratch_release(). */
struct scratch {
    void *memory; /* aligned to a page */
    void *cache;  /* SCRATCH_CACHE_BYTES that hold zeros, or what an earlier call left there */
    struct arena *arena;
    volatile uint64_t canary;
};

/* False if `bytes` of memory cannot be had, or would crowd the host. */
bool scratch_acquire(struct scratch *scratch, size_t bytes);

void scratch_release(struct scratch *scratch);

#endif
