/* A process with the shim and GMP preloaded, which times workloads on request. The shim reads its
 * thresholds once, so each setting needs a process of its own. */
#ifndef DOTGMP_TOOL_WORKER_H
#define DOTGMP_TOOL_WORKER_H

#include "tools/dotgmp/tune/probes.h"

#include <sys/types.h>

struct worker {
    pid_t pid;
    int socket;
};

/* `preload` is the value for LD_PRELOAD, and `setting` for DOTGMP_THRESHOLDS. */
struct worker worker_start(const char *preload, const char *setting);

/* The seconds that one call takes, from one short batch. */
double worker_time(const struct worker *worker, const struct probe *probe, size_t workload_index,
                   size_t n);

void worker_stop(const struct worker *worker);

#endif
