#include "tools/dotgmp/job/job.h"

#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/job/descendants.h"
#include "tools/dotgmp/program.h"
#include "tools/dotgmp/terminal.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

struct run {
    const struct job *job;
    pid_t pid; /* 0 once it has ended */
    int signals, output, errors;
    sigset_t usual_mask;
    struct outcome outcome;
};

/* Signals arrive through run->signals. Those that our caller had us ignore stay ignored. */
static void watch_signals(struct run *run)
{
    static const int SIGNALS[] = {SIGCHLD, SIGPIPE, SIGINT, SIGQUIT, SIGTERM, SIGHUP};
    signal(SIGCHLD, SIG_DFL);
    sigset_t watched;
    sigemptyset(&watched);
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++) {
        struct sigaction action;
        if (sigaction(SIGNALS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&watched, SIGNALS[i]);
    }
    sigprocmask(SIG_BLOCK, &watched, &run->usual_mask);
    run->signals = signalfd(-1, &watched, SFD_CLOEXEC | SFD_NONBLOCK);
    if (run->signals < 0)
        fail("cannot watch for signals: %m");
}

static void change_environment(const char *change)
{
    const char *value = strchr(change, '=') + 1;
    const char *name = formatted("%.*s", (int)(value - change - 1), change);
    if (value[0] != '\0')
        setenv(name, value, true);
    else
        unsetenv(name);
}

static void become_command(const struct run *run, const int streams[3])
{
    const struct job *job = run->job;
    for (int fd = 0; fd < 3 && job->input != NULL; fd++)
        dup2(streams[fd], fd);
    for (size_t i = 0; i < COUNT_OF(job->environment); i++)
        if (job->environment[i] != NULL)
            change_environment(job->environment[i]);
    sigprocmask(SIG_SETMASK, &run->usual_mask, NULL);
    execute(job->command);
}

static void spawn(struct run *run, const int streams[3])
{
    int from_child = -1, to_parent = -1, error = 0;
    open_pipe(&from_child, &to_parent);
    run->pid = fork();
    if (run->pid < 0)
        fail("cannot start a process: %m");
    if (run->pid == 0) {
        become_command(run, streams);
        error = errno;
        _exit(write(to_parent, &error, sizeof error) == sizeof error ? EXIT_FAILURE : EXIT_TROUBLE);
    }
    close(to_parent);
    if (read(from_child, &error, sizeof error) > 0)
        fail("%s", why_not_executed(run->job->command[0], error));
    close(from_child);
}

static void start(struct run *run)
{
    int streams[3] = {-1, -1, -1};
    if (run->job->input != NULL) {
        streams[STDIN_FILENO] = input_begin_run(run->job->input);
        open_pipe(&run->output, &streams[STDOUT_FILENO]);
        open_pipe(&run->errors, &streams[STDERR_FILENO]);
    }
    spawn(run, streams);
    for (int fd = 0; fd < 3 && run->job->input != NULL; fd++)
        close(streams[fd]);
}

static void reap(struct run *run)
{
    int status = 0;
    struct rusage usage;
    for (pid_t pid; (pid = wait4(-1, &status, WNOHANG, &usage)) > 0;) {
        if (pid == run->pid) {
            run->pid = 0;
            run->outcome.status = status & ~WCOREFLAG;
            run->outcome.peak_bytes = 1024 * (double)usage.ru_maxrss;
        }
    }
}

static _Noreturn void die_of(const struct run *run, int signal_number)
{
    end_descendants();
    progress_clear();
    sigprocmask(SIG_SETMASK, &run->usual_mask, NULL);
    raise(signal_number);
    _exit(128 + signal_number);
}

static void take_signals(struct run *run)
{
    for (struct signalfd_siginfo info; read(run->signals, &info, sizeof info) > 0;) {
        int number = (int)info.ssi_signo;
        bool typed_at_command = run->job->input == NULL && info.ssi_code == SI_KERNEL &&
                                (number == SIGINT || number == SIGQUIT);
        if (number == SIGCHLD)
            reap(run);
        else if (number != SIGPIPE && !typed_at_command)
            die_of(run, number);
    }
}

static void keep_tail(char tail[TAIL_BYTES], const unsigned char *data, size_t length)
{
    size_t added = length < TAIL_BYTES ? length : TAIL_BYTES - 1, old = strlen(tail);
    size_t kept = old + added < TAIL_BYTES ? old : TAIL_BYTES - 1 - added;
    memmove(tail, tail + old - kept, kept);
    memcpy(tail + kept, data + length - added, added);
    tail[kept + added] = '\0';
}

static void take_output(int *fd, char tail[TAIL_BYTES], struct digest *digest)
{
    static unsigned char buffer[1 << 16];
    ssize_t length = read(*fd, buffer, sizeof buffer);
    if (length <= 0) {
        close(*fd);
        *fd = -1;
        return;
    }
    keep_tail(tail, buffer, (size_t)length);
    if (digest != NULL)
        digest_add(digest, buffer, (size_t)length);
}

static void take_events(struct run *run)
{
    struct input *input = run->job->input;
    struct pollfd events[] = {
        {.fd = run->output, .events = POLLIN},
        {.fd = run->errors, .events = POLLIN},
        input != NULL ? input_wanted(input) : (struct pollfd){.fd = -1},
        {.fd = run->signals, .events = POLLIN},
    };
    if (poll(events, COUNT_OF(events), -1) < 0 && errno != EINTR)
        fail("cannot wait for the command: %m");
    if (events[0].revents != 0)
        take_output(&run->output, run->outcome.output_tail, &run->outcome.output);
    if (events[1].revents != 0)
        take_output(&run->errors, run->outcome.error_tail, NULL);
    if (events[2].revents != 0)
        input_pump(input);
    if (events[3].revents != 0)
        take_signals(run);
}

static void finish(struct run *run)
{
    if (run->job->input != NULL)
        input_end_run(run->job->input);
    /* One read empties the pipe. A daemon may hold it open for ever. */
    if (run->errors >= 0 && fcntl(run->errors, F_SETFL, O_NONBLOCK) == 0)
        take_output(&run->errors, run->outcome.error_tail, NULL);
    if (run->errors >= 0)
        close(run->errors);
    take_signals(run);
    close(run->signals);
    sigprocmask(SIG_SETMASK, &run->usual_mask, NULL);
}

struct outcome job_run(const struct job *job)
{
    struct run run = {.job = job, .output = -1, .errors = -1};
    watch_descendants(true);
    watch_signals(&run);
    double began = seconds_now();
    start(&run);
    while (run.pid != 0 || run.output >= 0)
        take_events(&run);
    run.outcome.seconds = seconds_now() - began;
    finish(&run);
    watch_descendants(false);
    return run.outcome;
}

bool same_results(const struct outcome *a, const struct outcome *b)
{
    return a->status == b->status && digests_equal(&a->output, &b->output);
}

const char *describe_status(int status)
{
    if (WIFSIGNALED(status))
        return formatted("signal %d (%s)", WTERMSIG(status), strsignal(WTERMSIG(status)));
    return formatted("exit status %d", WEXITSTATUS(status));
}

const char *last_error_line(const struct outcome *outcome)
{
    char *text = formatted("%s", outcome->error_tail);
    for (size_t end = strlen(text); end > 0 && isspace((unsigned char)text[end - 1]); end--)
        text[end - 1] = '\0';
    const char *newline = strrchr(text, '\n');
    return printable(newline != NULL ? newline + 1 : text);
}
