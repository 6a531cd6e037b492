/* What the library saw during one run, summed over all its processes. */
#ifndef DOTGMP_TOOL_PROFILE_H
#define DOTGMP_TOOL_PROFILE_H

#include "tools/dotgmp/profile/sampler.h"

/* The calls of one function with sizes from `low` to `high` limbs. */
struct bucket {
    const char *function;
    double low, high, accelerated, forwarded;
};

/* All the calls of one function, and its shares of the run's time. */
struct function_total {
    const char *function;
    double low, high, calls, share, accelerated_share;
};

/* The fields of a `# gmp` or `# openssl` note. */
struct gmp_copy {
    const char *library; /* "GMP" or "OpenSSL" */
    const char *version, *build, *reached, *problem, *path;
};

struct profile {
    struct outcome outcome;
    struct bucket *buckets;
    struct function_total *totals; /* the longest time first */
    struct gmp_copy *copies;
    size_t bucket_count, total_count, copy_count;
    double calls, accelerated;
    struct time_shares time;
    bool was_mapped;        /* some process found the profile file */
    bool was_disabled;      /* some process had DOTGMP_DISABLE */
    bool was_scalar;        /* or DOTGMP_SCALAR */
    bool scalar_would_help; /* it was off, and suits both the CPU and some of the calls */
    double scalar_share;    /* of the time, in the functions with such calls */
    enum blind_spot blind_spot;
    const char *mismatch; /* the call that failed DOTGMP_VERIFY, or null */
};

/* Runs the job, which must preload the library, with counters on. */
struct profile profile_job(struct job job);

/* Whether the run was long enough for its shares of time to mean something. */
bool was_sampled(const struct profile *profile);

#endif
