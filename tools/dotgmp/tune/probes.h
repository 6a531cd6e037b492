/* What to time for each row of kernels/thresholds.h. */
#ifndef DOTGMP_TOOL_PROBES_H
#define DOTGMP_TOOL_PROBES_H

#include <stddef.h>

/* Makes `count` calls of one shape, which a threshold of n sends to its upper method. */
typedef void workload(size_t n, long count);

enum { MOST_WORKLOADS = 4 };

struct probe {
    const char *threshold;
    size_t from, to;    /* the sizes between which the crossover is sought */
    const char *pinned; /* other thresholds, set so that they do not hide this one */
    workload *workloads[MOST_WORKLOADS];
};

/* In the order of tuning: a probe runs with the results of those before it. */
extern const struct probe probes[];
extern const size_t probe_count;

/* Finds the functions in this process, and makes the operands. */
void workloads_prepare(void);

#endif
