/* One run of a command, watched to its end. */
#ifndef DOTGMP_TOOL_JOB_H
#define DOTGMP_TOOL_JOB_H

#include "tools/dotgmp/job/capture.h"
#include "tools/dotgmp/job/input.h"

/* `look` is called every `period` seconds of a run, and as it ends, with the time so far. */
struct observer {
    void (*look)(void *context, double seconds);
    void *context;
    double period;
};

struct job {
    char *const *command;
    const char *environment[8]; /* changes, in order: "NAME=value" sets, and "NAME=" removes */
    struct input *input;        /* if null, the command has our own streams, and Ctrl-C is its */
    struct capture *output;     /* if null, the output is read and dropped */
    double limit;               /* seconds after which it is stopped, or 0 */
    bool may_leave_helpers;     /* or else they are ended with it */
    struct observer observers[2];
};

enum { TAIL_BYTES = 256 };

struct outcome {
    enum { FINISHED, STOPPED, INTERRUPTED } ending;
    int status; /* as from wait(), if it finished */
    double seconds;
    double peak_bytes; /* resident, of the largest process */
    bool left_helpers;
    char error_tail[TAIL_BYTES];
};

void job_set(struct job *job, const char *change);
void job_observe(struct job *job, struct observer observer);

/* A run lasts until the command's own process ends. It is fatal if that cannot be executed. After
 * an interruption() all that we started is ended, and nothing more starts. */
struct outcome job_run(const struct job *job);

/* "exit status 3", or "signal 11 (Segmentation fault)". */
const char *describe_status(int status);

/* The last line on standard error, made printable, or "". */
const char *last_error_line(const struct outcome *outcome);

#endif
