/* The findings of an A/B trial, and the two ways to print them. */
#ifndef DOTGMP_TOOL_COMPARISON_H
#define DOTGMP_TOOL_COMPARISON_H

#include "tools/dotgmp/ab/estimate.h"
#include "tools/dotgmp/diagnosis.h"

/* The values are the exit statuses. */
enum verdict { IDENTICAL = 0, CHANGED = 1, NOT_REPEATABLE = 2 };

struct side {
    struct job job;
    struct outcome shown; /* the first run that differs from stock's first, or else the first */
    struct sample log_seconds;
    double peak_bytes;
};

struct comparison {
    char *const *command;
    struct side stock, dotgmp;
    struct sample log_speedup; /* one value for each pair of runs */
    enum verdict verdict;
    struct profile profile;
};

/* Runs the command `runs` times on each side, or if that is 0, a number that suits its length. */
struct comparison compare(char *const *command, struct input *input, long runs);

/* Why the command was not measurably faster. Its name is null if it was. */
struct cause cause_of_no_gain(const struct comparison *comparison);

/* One sentence on whether the results were the same. */
const char *describe_verdict(const struct comparison *comparison);

void print_report(const struct comparison *comparison);
void print_json(const struct comparison *comparison);
void print_json_failure(const char *message);

#endif
