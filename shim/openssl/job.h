/* The life of a call on secrets: its memory, its results, and wiping all that it touched. */
#ifndef DOTGMP_SHIM_OPENSSL_JOB_H
#define DOTGMP_SHIM_OPENSSL_JOB_H

#include "kernels/wipe.h"
#include "shim/core/scratch.h"
#include "shim/core/settings.h"
#include "shim/openssl/numbers.h"

enum { MOST_RESULTS = 2 };

struct job {
    bignum *results[MOST_RESULTS]; /* null past the last */
    size_t n;                      /* the limbs of each */
    const struct call *call;

    /* Reads the operands into `numbers`, and fills `values`. False if they are not for us. The
     * kernel wipes its own memory. A job without this function is forwarded. */
    bool (*compute)(const struct job *job, struct stack_mark *mark);
    const void *operands;
    size_t numbers_bytes, kernel_bytes; /* multiples of 64 */

    /* The rest is job_run()'s to set. */
    limb *values[MOST_RESULTS];
    void *numbers, *kernel_memory;
    struct scratch scratch;
    bool computed, written;
};

/* False if the call is to be forwarded. Under DOTGMP_VERIFY the results are not written, but kept
 * for job_verify(). */
bool job_run(struct job *job);

/* Takes and returns what the original returned. Aborts the process if its results differ. */
limb job_verify(struct job *job, limb status);

/* All of a route but its job. */
#define SERVE(job, name, ...)                                                                      \
    (!job_run(job)     ? forward_##name(__VA_ARGS__)                                               \
     : settings.verify ? job_verify(job, original_##name(__VA_ARGS__))                             \
                       : (job)->written)

#endif
