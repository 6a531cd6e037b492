/* Means of logarithms: noise in a running time is a factor, and so is a speed-up. */
#ifndef DOTGMP_TOOL_ESTIMATE_H
#define DOTGMP_TOOL_ESTIMATE_H

#include <stddef.h>

/* Positive numbers. */
struct sample {
    double *values;
    size_t count;
};

/* A geometric mean, with its 95% confidence interval. Too few values leave these NaN. */
struct estimate {
    double value, low, high;
};

void sample_add(struct sample *sample, double value);
struct estimate estimate_of(const struct sample *sample);

/* NaN for an empty sample. */
double median_of(const struct sample *sample);

/* How many values lie far from the rest. */
size_t count_outliers(const struct sample *sample);

#endif
