#include "tools/bench/worker.h"

#include "tools/bench/cases.h"

#include <dlfcn.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

struct request {
    struct job job;
    long count;
};

struct worker start_worker(const char *label, const char *preload, const char *library,
                           const char *symbol)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        err(2, "socketpair");
    pid_t child = fork();
    if (child < 0)
        err(2, "fork");
    if (child == 0) {
        dup2(ends[1], STDIN_FILENO);
        setenv("LD_PRELOAD", preload != NULL ? preload : "", 1);
        execl("/proc/self/exe", "bench", WORKER_FLAG, library, symbol, NULL);
        err(2, "cannot start a worker");
    }
    close(ends[1]);
    return (struct worker){label, ends[0]};
}

double time_job(const struct worker *worker, struct job job, long count)
{
    struct request request = {job, count};
    double nanoseconds = 0;
    if (send(worker->socket, &request, sizeof request, MSG_NOSIGNAL) < 0 ||
        recv(worker->socket, &nanoseconds, sizeof nanoseconds, 0) != sizeof nanoseconds)
        errx(2, "the worker for %s has died", worker->label);
    return nanoseconds;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

int worker_main(const char *library, const char *symbol)
{
    void *source = RTLD_DEFAULT;
    if (library != NULL && (source = dlopen(library, RTLD_NOW | RTLD_DEEPBIND)) == NULL)
        errx(2, "%s", dlerror());
    struct operands operands;
    struct job current = {.first_size = 0};
    for (struct request request; recv(STDIN_FILENO, &request, sizeof request, 0) > 0;) {
        const struct bench_case *c = &cases[request.job.bench_case];
        any_function function = (any_function)dlsym(source, symbol != NULL ? symbol : c->symbol);
        double nanoseconds = 0;
        if (function != NULL) {
            if (memcmp(&current, &request.job, sizeof current) != 0) {
                if (current.first_size != 0)
                    clear_operands(&operands);
                current = request.job;
                make_operands(&operands, c->shape, current.first_size, current.second_size);
            }
            c->repeat(function, &operands, request.count / 4); /* warms caches and predictors */
            double start = now();
            c->repeat(function, &operands, request.count);
            nanoseconds = (now() - start) / (double)request.count;
        }
        send(STDIN_FILENO, &nanoseconds, sizeof nanoseconds, 0);
    }
    return 0;
}
