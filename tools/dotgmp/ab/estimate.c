#include "tools/dotgmp/ab/estimate.h"

#include "tools/dotgmp/cli.h"

#include <math.h>
#include <stdlib.h>

void sample_add(struct sample *sample, double value)
{
    APPEND(sample->values, sample->count, value);
}

/* The 97.5% point of Student's t. Past the table, its series in 1/freedom is within 0.2%. */
static double student_t(size_t freedom)
{
    static const double FEW[] = {12.706, 4.303, 3.182, 2.776, 2.571, 2.447};
    double x = 1 / (double)freedom;
    return freedom <= 6 ? FEW[freedom - 1] : 1.960 + x * (2.372 + x * (2.823 + x * 2.556));
}

struct estimate estimate_of(const struct sample *sample)
{
    if (sample->count == 0)
        return (struct estimate){NAN, NAN, NAN};
    double count = (double)sample->count, mean = 0, squares = 0, margin = NAN;
    for (size_t i = 0; i < sample->count; i++)
        mean += log(sample->values[i]) / count;
    for (size_t i = 0; i < sample->count; i++)
        squares += pow(log(sample->values[i]) - mean, 2);
    if (sample->count > 1)
        margin = student_t(sample->count - 1) * sqrt(squares / (count - 1) / count);
    return (struct estimate){exp(mean), exp(mean - margin), exp(mean + margin)};
}

static int ascending(const void *a, const void *b)
{
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

static double median_distance(const struct sample *sample, double from)
{
    size_t count = sample->count;
    if (count == 0)
        return NAN;
    double *sorted = allocated(calloc(count, sizeof *sorted));
    for (size_t i = 0; i < count; i++)
        sorted[i] = fabs(sample->values[i] - from);
    qsort(sorted, count, sizeof *sorted, ascending);
    double median = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
    free(sorted);
    return median;
}

double median_of(const struct sample *sample)
{
    return median_distance(sample, 0);
}

/* Hampel's rule, made stricter: ten median absolute deviations are nearly seven standard ones, and
 * less than a quarter of the median is not worth a warning. */
size_t count_outliers(const struct sample *sample)
{
    double median = median_of(sample);
    double far = fmax(10 * median_distance(sample, median), median / 4);
    size_t count = 0;
    for (size_t i = 0; i < sample->count; i++)
        count += fabs(sample->values[i] - median) > far;
    return count;
}
