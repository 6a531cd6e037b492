#include "tools/dotgmp/ab/estimate.h"

#include <math.h>

/* Welford's update. */
void sample_add(struct sample *sample, double logarithm)
{
    double step = logarithm - sample->mean;
    sample->mean += step / (double)++sample->count;
    sample->squared_deviations += step * (logarithm - sample->mean);
}

/* The 97.5% point of Student's t. Past the table, its series in 1/freedom is within 0.2%. */
static double student_t(long freedom)
{
    static const double FEW[] = {12.706, 4.303, 3.182, 2.776, 2.571, 2.447};
    double x = 1 / (double)freedom;
    return freedom <= 6 ? FEW[freedom - 1] : 1.960 + x * (2.372 + x * (2.823 + x * 2.556));
}

struct estimate estimate_of(const struct sample *sample)
{
    double count = (double)sample->count, margin = INFINITY;
    if (sample->count > 1)
        margin =
            student_t(sample->count - 1) * sqrt(sample->squared_deviations / (count - 1) / count);
    return (struct estimate){exp(sample->mean), exp(sample->mean - margin),
                             exp(sample->mean + margin)};
}
