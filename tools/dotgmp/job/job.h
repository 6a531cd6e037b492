/* One run of a command, watched to its end. */
#ifndef DOTGMP_TOOL_JOB_H
#define DOTGMP_TOOL_JOB_H

#include "tools/dotgmp/job/digest.h"
#include "tools/dotgmp/job/input.h"

struct job {
    char *const *command;
    const char *environment[4]; /* changes: "NAME=value" sets, and "NAME=" removes */
    struct input *input;        /* if null, the command has our own streams, and Ctrl-C is its */
};

enum { TAIL_BYTES = 256 };

struct outcome {
    int status; /* as from wait() */
    double seconds;
    double peak_bytes; /* resident, of the largest process */
    struct digest output;
    char output_tail[TAIL_BYTES], error_tail[TAIL_BYTES];
};

/* A run lasts until the command has ended and its output is closed. It is fatal if the command
 * cannot be executed. A signal that ends us, meanwhile, first ends all that we started. */
struct outcome job_run(const struct job *job);

bool same_results(const struct outcome *a, const struct outcome *b);

/* "exit status 3", or "signal 11 (Segmentation fault)". */
const char *describe_status(int status);

/* The last line on standard error, made printable, or "". */
const char *last_error_line(const struct outcome *outcome);

#endif
