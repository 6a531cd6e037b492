#ifndef DOTGMP_TOOL_CROSSOVER_H
#define DOTGMP_TOOL_CROSSOVER_H

#include "tools/dotgmp/tune/probes.h"

/* A row of kernels/thresholds.h. */
struct threshold {
    const char *name;
    size_t standard, least, most;
};

/* The best value on this machine, with the others as in `setting`, found in about `seconds`. It is
 * the standard value unless another is clearly better. */
size_t find_crossover(const struct threshold *threshold, const struct probe *probe,
                      const char *setting, double seconds);

#endif
