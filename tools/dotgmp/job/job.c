#include "tools/dotgmp/job/job.h"

#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/job/descendants.h"
#include "tools/dotgmp/job/signals.h"
#include "tools/dotgmp/program.h"
#include "tools/dotgmp/terminal.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* How long, untimed, output may trail the command's end, as from `> >(sort)`. */
static const double TRAILING_SECONDS = 0.2;

struct run {
    const struct job *job;
    pid_t pid; /* 0 once it has ended */
    int signals, output, errors;
    double began, next_look[COUNT_OF((struct job){0}.observers)];
    struct outcome outcome;
};

void job_set(struct job *job, const char *change)
{
    size_t i = 0;
    while (job->environment[i] != NULL)
        if (++i == COUNT_OF(job->environment))
            abort();
    job->environment[i] = change;
}

void job_observe(struct job *job, struct observer observer)
{
    job->observers[job->observers[0].look != NULL] = observer;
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
    signals_restore();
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

static void keep_tail(char tail[TAIL_BYTES], const char *data, size_t length)
{
    size_t added = length < TAIL_BYTES ? length : TAIL_BYTES - 1, old = strlen(tail);
    size_t kept = old + added < TAIL_BYTES ? old : TAIL_BYTES - 1 - added;
    memmove(tail, tail + old - kept, kept);
    memcpy(tail + kept, data + length - added, added);
    tail[kept + added] = '\0';
}

static void take_output(struct run *run, int *fd)
{
    static char buffer[1 << 16];
    ssize_t length = read(*fd, buffer, sizeof buffer);
    if (length <= 0) {
        close(*fd);
        *fd = -1;
    } else if (fd == &run->errors) {
        keep_tail(run->outcome.error_tail, buffer, (size_t)length);
    } else if (run->job->output != NULL) {
        capture_add(run->job->output, buffer, (size_t)length);
    }
}

static double elapsed(const struct run *run)
{
    return seconds_now() - run->began;
}

/* Returns after the first events, or when the run is `until` seconds old. */
static void take_events(struct run *run, double until)
{
    struct input *input = run->job->input;
    struct pollfd events[] = {
        {.fd = run->output, .events = POLLIN},
        {.fd = run->errors, .events = POLLIN},
        input != NULL ? input_wanted(input) : (struct pollfd){.fd = -1},
        {.fd = run->signals, .events = POLLIN},
    };
    double wait = fmin(fmax(until - elapsed(run), 0), 3600);
    struct timespec timeout = {(time_t)wait, (long)(1e9 * fmod(wait, 1))};
    if (ppoll(events, COUNT_OF(events), &timeout, NULL) < 0 && errno != EINTR)
        fail("cannot wait for the command: %m");
    if (events[0].revents != 0)
        take_output(run, &run->output);
    if (events[1].revents != 0)
        take_output(run, &run->errors);
    if (events[2].revents != 0)
        input_pump(input);
    if (events[3].revents != 0) {
        signals_take(input == NULL);
        reap(run);
    }
}

/* Calls the observers that are due, or all. Returns when the next one is. */
static double let_observers_look(struct run *run, bool all)
{
    double next = INFINITY;
    for (size_t i = 0; i < COUNT_OF(run->next_look); i++) {
        const struct observer *observer = &run->job->observers[i];
        if (observer->look == NULL)
            continue;
        double now = elapsed(run);
        if (all || now >= run->next_look[i]) {
            observer->look(observer->context, now);
            run->next_look[i] = now + observer->period;
        }
        next = fmin(next, run->next_look[i]);
    }
    return next;
}

static void wait_for_end(struct run *run)
{
    double limit = run->job->limit > 0 ? run->job->limit : INFINITY;
    while (run->pid != 0 && interruption() == 0 && elapsed(run) < limit)
        take_events(run, fmin(let_observers_look(run, false), limit));
    run->outcome.seconds = elapsed(run);
    run->outcome.ending = run->pid == 0 ? FINISHED : STOPPED;
    let_observers_look(run, true);
}

/* A helper may hold the pipes open for ever. */
static void take_trailing_output(struct run *run)
{
    double until = elapsed(run) + TRAILING_SECONDS;
    while (run->output >= 0 && interruption() == 0 && elapsed(run) < until)
        take_events(run, until);
    take_events(run, 0);
    if (run->job->output != NULL)
        capture_finish(run->job->output);
}

static void finish(struct run *run)
{
    if (run->outcome.ending == FINISHED)
        take_trailing_output(run);
    if (interruption() != 0)
        run->outcome.ending = INTERRUPTED;
    reap(run);
    run->outcome.left_helpers = run->outcome.ending == FINISHED && has_descendants();
    if (run->outcome.ending != FINISHED)
        run->outcome.peak_bytes = fmax(run->outcome.peak_bytes, end_descendants());
    else if (!run->job->may_leave_helpers)
        end_descendants();
    if (run->job->input != NULL)
        input_end_run(run->job->input);
    if (run->output >= 0)
        close(run->output);
    if (run->errors >= 0)
        close(run->errors);
}

struct outcome job_run(const struct job *job)
{
    struct run run = {.job = job, .signals = signals_hold(), .output = -1, .errors = -1};
    watch_descendants(true);
    signals_take(false);
    run.outcome.ending = INTERRUPTED;
    if (interruption() == 0) {
        run.began = seconds_now();
        start(&run);
        wait_for_end(&run);
    }
    finish(&run);
    watch_descendants(false);
    return run.outcome;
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
