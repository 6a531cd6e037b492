/* A worker is a process that runs cases on request, with the shim or without. */
#ifndef DOTGMP_SUITE_WORKER_H
#define DOTGMP_SUITE_WORKER_H

#include <stddef.h>
#include <stdint.h>

#define WORKER_FLAG "--worker"

struct request {
    size_t category, index, repeats;
};

struct reply {
    double seconds;
    uint64_t digest; /* of the results */
};

/* Starts this program again with WORKER_FLAG, preloading `library` unless it is null. Returns the
 * socket to it. The worker ends when that is closed. */
int worker_start(const char *library);

struct reply worker_ask(int worker, struct request request);

/* The worker's own side, on standard input. */
void worker_serve(void);

#endif
