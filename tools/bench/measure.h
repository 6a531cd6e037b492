/* Interleaved timing. The machine's speed drifts, so a ratio is taken within each round, and the
 * figure is the median over the rounds. */
#ifndef DOTGMP_TOOLS_BENCH_MEASURE_H
#define DOTGMP_TOOLS_BENCH_MEASURE_H

#include "tools/bench/worker.h"

enum { STOCK, DOTGMP, MAX_CONTENDERS = 8 };

struct field {
    struct worker worker[MAX_CONTENDERS];
    size_t count;
};

struct measurement {
    double stock_ns;
    double speedup[MAX_CONTENDERS]; /* 0 for a contender without the function */
    double noise[MAX_CONTENDERS];   /* half the spread between the quartiles, as a fraction */
};

enum effort { GLANCE = 7, THOROUGH = 41 }; /* rounds */

struct measurement measure(const struct field *field, struct job job, enum effort effort);

#endif
