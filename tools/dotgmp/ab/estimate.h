/* Means of logarithms: noise in a running time is a factor, and so is a speed-up. */
#ifndef DOTGMP_TOOL_ESTIMATE_H
#define DOTGMP_TOOL_ESTIMATE_H

struct sample {
    long count;
    double mean, squared_deviations;
};

/* A geometric mean, with its 95% confidence interval. One value gives 0 to infinity. */
struct estimate {
    double value, low, high;
};

void sample_add(struct sample *sample, double logarithm);
struct estimate estimate_of(const struct sample *sample);

#endif
