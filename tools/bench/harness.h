/* The one way to time a case. Each contender is a process of its own, since the shim reads its
 * settings once and stock GMP must be untouched by it. They take short turns on one CPU. The
 * machine's speed drifts, so a ratio is taken within each round, and the figure is the median. */
#ifndef DOTGMP_BENCH_HARNESS_H
#define DOTGMP_BENCH_HARNESS_H

#include "tools/bench/cases.h"

#include <sys/types.h>

enum { MOST_CONTENDERS = 12, MOST_SETTINGS = 8, MOST_ROUNDS = 1000 };

/* Long beside the clock's cost, and short enough that most turns escape interruption. */
#define SHORT_TURN_NS 200e3

struct contender {
    const char *label;
    const char *preload;
    char *settings[MOST_SETTINGS]; /* NAME=VALUE, or NAME to unset it */
    const char *libraries;         /* if any, FILE:FILE... to dlopen. The last has the functions */
    bool deep;                     /* with RTLD_DEEPBIND */
    const char *symbol; /* if any, to call in place of the case's. Its results go unchecked */
    pid_t pid;
    int socket;
};

/* Starts this program again, whose main() must pass WORKER_ARGUMENT and the rest to worker_main().
 * From then on the caller stays on one CPU, as does a worker without DOTGMP_THREADS. */
void start_contender(struct contender *contender);
void stop_contender(const struct contender *contender);

#define WORKER_ARGUMENT "timing-worker"
int worker_main(int argc, char **argv);

/* What passes to a worker and back. It has no such function if `ns` is 0. */
struct request {
    struct job job;
    long calls;
};

struct reply {
    double ns;   /* for each call */
    limb digest; /* of the results of the job's first call on each set of inputs */
};

/* The first contender is the baseline. */
struct measurement {
    const char *failure; /* null, or what went wrong with the contender `culprit` */
    size_t culprit;
    double baseline_ns;
    double speedup[MOST_CONTENDERS]; /* 0 for one without the function */
    double noise[MOST_CONTENDERS];   /* half the spread between the quartiles, as a fraction */
};

/* Very long calls get fewer rounds. */
struct measurement measure(const struct contender *contenders, size_t count, struct job job,
                           size_t rounds, double turn_ns);

/* Sorts the values. */
double median(double *values, size_t count);

#endif
