/* What the shim saw during one run: its DOTGMP_STATS report, summed over all processes. */
#ifndef DOTGMP_TOOL_CENSUS_H
#define DOTGMP_TOOL_CENSUS_H

#include "tools/dotgmp/trial/trial.h"

/* The calls of one function with sizes from `low` to `high` limbs. */
struct tally {
    const char *function;
    double low, high, accelerated, forwarded;
};

/* The fields of a `# gmp` note. */
struct gmp_copy {
    const char *version, *build, *reached, *problem, *path;
};

struct census {
    struct outcome outcome;
    struct tally *tallies;
    struct gmp_copy *copies;
    size_t tally_count, copy_count;
    double calls, accelerated;
};

/* Runs the command once with counters on. `preload` is the value for LD_PRELOAD. */
struct census census_take(char *const *command, const char *preload, struct input *input);

#endif
