#include "tools/paper/race.h"

#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 201 };

static int ascending(const void *a, const void *b)
{
    double difference = *(const double *)a - *(const double *)b;
    return difference < 0 ? -1 : difference > 0;
}

static double time_lap(lap_function *lap, size_t runner, size_t calls)
{
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    lap(runner, calls);
    clock_gettime(CLOCK_MONOTONIC, &end);
    return 1e9 * (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec);
}

void race(lap_function *lap, size_t runners, size_t calls, double *nanoseconds)
{
    double times[MAX_RUNNERS][ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++)
        for (size_t runner = 0; runner < runners; runner++)
            times[runner][round] = time_lap(lap, runner, calls) / (double)calls;
    for (size_t runner = 0; runner < runners; runner++) {
        qsort(times[runner], ROUNDS, sizeof(double), ascending);
        nanoseconds[runner] = times[runner][ROUNDS / 2];
    }
}
