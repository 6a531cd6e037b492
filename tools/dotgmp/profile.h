/* What the shim saw during one run: its DOTGMP_STATS report, summed over all processes. */
#ifndef DOTGMP_TOOL_PROFILE_H
#define DOTGMP_TOOL_PROFILE_H

#include "tools/dotgmp/job/job.h"

/* The calls of one function with sizes from `low` to `high` limbs. */
struct bucket {
    const char *function;
    double low, high, accelerated, forwarded;
};

/* The fields of a `# gmp` note. */
struct gmp_copy {
    const char *version, *build, *reached, *problem, *path;
};

struct profile {
    struct outcome outcome;
    struct bucket *buckets;
    struct gmp_copy *copies;
    size_t bucket_count, copy_count;
    double calls, accelerated;
};

/* Runs the command once with counters on. `preload` is the value for LD_PRELOAD. */
struct profile profile_command(char *const *command, const char *preload, struct input *input);

#endif
