#include "tools/bench/measure.h"

#include <stdlib.h>

static const double SAMPLE_NS = 200e3, LONG_CALL_NS = 20e6;

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* How many calls make a sample. The first call also pays for first use, so it is not believed. */
static long calls_per_sample(const struct worker *worker, struct job job, double *call_ns)
{
    *call_ns = time_job(worker, job, 1);
    if (*call_ns == 0 || *call_ns > LONG_CALL_NS)
        return 1;
    *call_ns = time_job(worker, job, 1 + (long)(SAMPLE_NS / 8 / *call_ns));
    return 1 + (long)(SAMPLE_NS / *call_ns);
}

struct measurement measure(const struct field *field, struct job job, enum effort effort)
{
    long calls[MAX_CONTENDERS] = {0};
    size_t rounds = effort;
    for (size_t w = 0; w < field->count; w++) {
        double call_ns = 0;
        calls[w] = calls_per_sample(&field->worker[w], job, &call_ns);
        if (call_ns > LONG_CALL_NS)
            rounds = GLANCE;
    }

    double stock[THOROUGH], ratio[MAX_CONTENDERS][THOROUGH];
    for (size_t round = 0; round < rounds; round++) {
        double ns[MAX_CONTENDERS] = {0};
        for (size_t w = 0; w < field->count; w++) /* no worker follows itself, with warm caches */
            ns[w] = time_job(&field->worker[w], job, calls[w]);
        stock[round] = ns[STOCK];
        for (size_t w = 0; w < field->count; w++)
            ratio[w][round] = ns[w] > 0 ? ns[STOCK] / ns[w] : 0;
    }

    qsort(stock, rounds, sizeof(double), compare);
    struct measurement result = {.stock_ns = stock[rounds / 2]};
    for (size_t w = 0; w < field->count; w++) {
        double *sorted = ratio[w];
        qsort(sorted, rounds, sizeof(double), compare);
        result.speedup[w] = sorted[rounds / 2];
        if (result.speedup[w] > 0)
            result.noise[w] = (sorted[3 * rounds / 4] - sorted[rounds / 4]) / 2 / result.speedup[w];
    }
    return result;
}
