#include "tools/bench/harness.h"

#include <err.h>
#include <errno.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LONG_CALL_NS = 20000000, LONG_CALL_ROUNDS = 7 };

static cpu_set_t all_cpus;

/* Workers inherit it. If it is refused, the timing is only noisier. */
static void stay_on_this_cpu(void)
{
    if (CPU_COUNT(&all_cpus) == 0)
        sched_getaffinity(0, sizeof all_cpus, &all_cpus);
    cpu_set_t only;
    CPU_ZERO(&only);
    CPU_SET((size_t)sched_getcpu(), &only);
    sched_setaffinity(0, sizeof only, &only);
}

void start_contender(struct contender *c)
{
    stay_on_this_cpu();
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0 || (c->pid = fork()) < 0)
        err(2, "cannot start a process");
    if (c->pid == 0) {
        dup2(ends[1], STDIN_FILENO);
        setenv("LD_PRELOAD", c->preload, true);
        for (size_t i = 0; i < MOST_SETTINGS && c->settings[i] != NULL; i++)
            putenv(c->settings[i]);
        if (getenv("DOTGMP_THREADS") != NULL)
            sched_setaffinity(0, sizeof all_cpus, &all_cpus);
        execl("/proc/self/exe", program_invocation_name, WORKER_ARGUMENT,
              c->deep ? "deep" : "local", c->libraries, c->symbol, NULL);
        warn("cannot start a worker");
        _exit(2);
    }
    close(ends[1]);
    c->socket = ends[0];
}

void stop_contender(const struct contender *contender)
{
    close(contender->socket);
    waitpid(contender->pid, NULL, 0);
}

static int ascending(const void *a, const void *b)
{
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
    return values[count / 2];
}

/* Gives each contender a turn. The order is fixed: one that followed itself would find the caches
 * and the branch predictor trained for it. */
static bool run_round(const struct contender *contenders, size_t count, struct request *requests,
                      struct reply *replies, struct measurement *m)
{
    for (size_t c = 0; c < count && m->failure == NULL; c++) {
        int socket = contenders[m->culprit = c].socket;
        bool comparable = contenders[0].symbol == NULL && contenders[c].symbol == NULL;
        if (send(socket, &requests[c], sizeof *requests, MSG_NOSIGNAL) < 0 ||
            recv(socket, &replies[c], sizeof *replies, 0) != sizeof *replies)
            m->failure = "its process ended";
        else if (replies[0].ns == 0)
            m->failure = "it has no such function";
        else if (comparable && replies[c].ns > 0 && replies[c].digest != replies[0].digest)
            m->failure = "its results differ";
    }
    return m->failure == NULL;
}

struct measurement measure(const struct contender *contenders, size_t count, struct job job,
                           size_t rounds, double turn_ns)
{
    struct measurement m = {0};
    struct request requests[MOST_CONTENDERS];
    struct reply replies[MOST_CONTENDERS] = {{0}};
    for (size_t c = 0; c < count; c++)
        requests[c] = (struct request){job, 1};
    /* Two rounds find how many calls fill a turn: the first guesses at an eighth of it. */
    for (int part = 8; part > 0; part /= 8) {
        if (!run_round(contenders, count, requests, replies, &m))
            return m;
        for (size_t c = 0; c < count; c++)
            if (replies[c].ns > 0)
                requests[c].calls = 1 + (long)(turn_ns / part / replies[c].ns);
    }
    for (size_t c = 0; c < count; c++)
        if (replies[c].ns > LONG_CALL_NS)
            rounds = min_size(rounds, LONG_CALL_ROUNDS);

    double baseline[MOST_ROUNDS], ratios[MOST_CONTENDERS][MOST_ROUNDS];
    for (size_t round = 0; round < rounds; round++) {
        if (!run_round(contenders, count, requests, replies, &m))
            return m;
        baseline[round] = replies[0].ns;
        for (size_t c = 0; c < count; c++)
            ratios[c][round] = replies[c].ns > 0 ? replies[0].ns / replies[c].ns : 0;
    }
    m.baseline_ns = median(baseline, rounds);
    for (size_t c = 0; c < count; c++) {
        m.speedup[c] = median(ratios[c], rounds);
        if (m.speedup[c] > 0)
            m.noise[c] = (ratios[c][3 * rounds / 4] - ratios[c][rounds / 4]) / 2 / m.speedup[c];
    }
    return m;
}
