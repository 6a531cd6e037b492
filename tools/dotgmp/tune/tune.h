/* Each threshold has a probe, which says what to time in the search for its crossover. */
#ifndef DOTGMP_TOOL_TUNE_H
#define DOTGMP_TOOL_TUNE_H

#include "tools/bench/cases.h"

/* How a case's sizes follow from n, so that a threshold of n sends it to the upper method. */
enum fit {
    EVEN,
    SQUARE_AREA,
    BY_2,
    BY_4,
    LOPSIDED,
    EVEN_AREA,
    LONG_AREA,
    SHORT_AREA,
    LONG_DIVISOR,
    ONE_LIMB
};

struct workload {
    const char *case_name; /* in tools/bench/cases.c */
    enum fit fit;
};

struct job job_for(struct workload workload, size_t n);

enum { MOST_WORKLOADS = 4 };

struct probe {
    const char *threshold;
    size_t from, to;    /* the sizes between which the crossover is sought */
    const char *pinned; /* other thresholds, set so that they do not hide this one */
    struct workload workloads[MOST_WORKLOADS];
};

/* In the order of tuning: a probe runs with the results of those before it. */
extern const struct probe probes[];
extern const size_t probe_count;

/* Whether the threshold has any effect under DOTGMP_SCALAR. */
bool matters_to_scalar_routes(const char *threshold);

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
