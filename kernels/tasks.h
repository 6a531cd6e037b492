/* A way to run a range of independent tasks. Kernels cut long passes into tasks, and know no more
 * of how they are run. */
#ifndef DOTGMP_KERNELS_TASKS_H
#define DOTGMP_KERNELS_TASKS_H

#include <stddef.h>

struct tasks {
    /* No two tasks that run at once have the same `worker`, so it may choose a buffer. */
    void (*perform)(const void *context, size_t index, size_t worker);
    const void *context;
    size_t count;
    size_t workers; /* `worker` stays below this */
};

struct task_runner {
    size_t workers; /* the most that are worth preparing for */
    /* Returns once each task has been performed once. Neighbouring tasks share memory, so it is
     * best to give them to one worker, in order. */
    void (*run)(const struct tasks *tasks);
};

void run_tasks_in_turn(const struct tasks *tasks);

/* The runner of every product. It runs tasks in turn, unless replaced before any kernel runs. */
extern __attribute__((visibility("hidden"))) struct task_runner task_runner;

#endif
