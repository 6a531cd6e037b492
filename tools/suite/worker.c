#include "tools/suite/worker.h"

#include "tools/suite/cases.h"

#include <err.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

/* Small cases go round several problems, so that the CPU cannot learn their branches. */
enum { MAX_PROBLEMS = 256, POOL_BITS = 1 << 15 };

static struct problem problems[MAX_PROBLEMS];

int worker_start(const char *library)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        err(EXIT_FAILURE, "socketpair");
    pid_t child = fork();
    if (child < 0)
        err(EXIT_FAILURE, "fork");
    if (child == 0) {
        dup2(ends[1], STDIN_FILENO);
        setenv("LD_PRELOAD", library != NULL ? library : "", 1);
        execl("/proc/self/exe", "suite", WORKER_FLAG, (char *)NULL);
        err(EXIT_FAILURE, "cannot start a worker");
    }
    close(ends[1]);
    return ends[0];
}

struct reply worker_ask(int worker, struct request request)
{
    struct reply reply;
    if (send(worker, &request, sizeof request, MSG_NOSIGNAL) != sizeof request ||
        recv(worker, &reply, sizeof reply, 0) != sizeof reply)
        errx(EXIT_FAILURE, "a worker died in %s", categories[request.category].name);
    return reply;
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Returns the number of problems. */
static size_t pose_problems(const struct category *category, struct sizes sizes)
{
    size_t count = (POOL_BITS + sizes.first - 1) / sizes.first;
    gmp_randstate_t random;
    gmp_randinit_default(random);
    for (struct problem *p = problems; p < problems + count; p++) {
        p->sizes = sizes;
        if (category->pose != NULL)
            category->pose(p, random);
    }
    gmp_randclear(random);
    return count;
}

static uint64_t digest_results(size_t count)
{
    static const unsigned long PRIME = 0xffffffffffffffc5;
    uint64_t digest = 0;
    for (const struct problem *p = problems; p < problems + count; p++)
        for (size_t i = 0; i < sizeof p->out / sizeof p->out[0]; i++)
            digest = digest * PRIME + mpz_fdiv_ui(p->out[i], PRIME);
    return digest;
}

void worker_serve(void)
{
    for (struct problem *p = problems; p < problems + MAX_PROBLEMS; p++)
        mpz_inits(p->in[0], p->in[1], p->in[2], p->in[3], p->in[4], p->in[5], p->out[0], p->out[1],
                  p->out[2], NULL);
    const struct sizes *posed = NULL;
    size_t count = 0;
    for (struct request request; read(STDIN_FILENO, &request, sizeof request) == sizeof request;) {
        const struct category *category = &categories[request.category];
        if (posed != &category->cases[request.index]) {
            posed = &category->cases[request.index];
            count = pose_problems(category, *posed);
        }
        double start = seconds_now();
        for (size_t done = 0, i = 0; done < request.repeats; done++, i = i + 1 < count ? i + 1 : 0)
            category->solve(&problems[i]);
        struct reply reply = {.seconds = seconds_now() - start};
        reply.digest = digest_results(count);
        if (write(STDIN_FILENO, &reply, sizeof reply) != sizeof reply)
            return;
    }
}
