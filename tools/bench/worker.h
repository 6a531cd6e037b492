/* Each contender is a process of its own, so that stock GMP is untouched by the others. They share
 * one CPU, and run one at a time. */
#ifndef DOTGMP_TOOLS_BENCH_WORKER_H
#define DOTGMP_TOOLS_BENCH_WORKER_H

#include <stddef.h>

struct job {
    size_t bench_case;
    long first_size, second_size;
};

struct worker {
    const char *label;
    int socket;
};

/* `preload` and `library` may be null. A worker takes its functions from `library`, under the
 * case's own symbol or else under `symbol`. */
struct worker start_worker(const char *label, const char *preload, const char *library,
                           const char *symbol);

/* Nanoseconds for each of `count` calls, or 0 if the worker has no such function. */
double time_job(const struct worker *worker, struct job job, long count);

#define WORKER_FLAG "--worker"
int worker_main(const char *library, const char *symbol);

#endif
