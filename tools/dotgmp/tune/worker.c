#include "tools/dotgmp/tune/worker.h"

#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/preload.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* Long beside the clock's cost, and short enough that most batches escape interruption. */
static const double BATCH_SECONDS = 100e-6;

struct request {
    size_t probe, workload, n;
};

/* The batches that are too short warm the caches and the vector units for the last. */
static double time_call(workload *calls, size_t n)
{
    for (long count = 1;; count *= 2) {
        double began = seconds_now();
        calls(n, count);
        double seconds = seconds_now() - began;
        if (seconds >= BATCH_SECONDS)
            return seconds / (double)count;
    }
}

static int worker_main(int argc, char **argv)
{
    (void)argc, (void)argv;
    workloads_prepare();
    for (struct request r; recv(STDIN_FILENO, &r, sizeof r, 0) == sizeof r;) {
        double seconds = time_call(probes[r.probe].workloads[r.workload], r.n);
        send(STDIN_FILENO, &seconds, sizeof seconds, 0);
    }
    return EXIT_SUCCESS;
}

const struct subcommand worker_subcommand = {
    .name = "tune-worker",
    .help = "Used by dotgmp tune.\n",
    .main = worker_main,
};

struct worker worker_start(const char *preload, const char *setting)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        fail("cannot make a socket pair: %m");
    pid_t pid = fork();
    if (pid < 0)
        fail("cannot start a process: %m");
    if (pid == 0) {
        dup2(ends[1], STDIN_FILENO);
        setenv("LD_PRELOAD", preload, true);
        setenv("DOTGMP_THRESHOLDS", setting, true);
        unsetenv("DOTGMP_DISABLE");
        unsetenv("DOTGMP_STATS");
        unsetenv("DOTGMP_VERIFY");
        execl(own_path(), own_path(), worker_subcommand.name, NULL);
        _exit(EXIT_TROUBLE);
    }
    close(ends[1]);
    return (struct worker){pid, ends[0]};
}

double worker_time(const struct worker *worker, const struct probe *probe, size_t workload_index,
                   size_t n)
{
    struct request request = {(size_t)(probe - probes), workload_index, n};
    double seconds = 0;
    if (send(worker->socket, &request, sizeof request, MSG_NOSIGNAL) != sizeof request ||
        recv(worker->socket, &seconds, sizeof seconds, 0) != sizeof seconds)
        fail("could not time %s at %zu limbs. Try: dotgmp doctor", probe->threshold, n);
    return seconds;
}

void worker_stop(const struct worker *worker)
{
    close(worker->socket);
    waitpid(worker->pid, NULL, 0);
}
