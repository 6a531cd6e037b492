/* Whether runs gave the same results. The exit status, the output and each file of --compare are
 * judged apart, so that a timing in one does not excuse a difference in another. */
#ifndef DOTGMP_TOOL_RESULTS_H
#define DOTGMP_TOOL_RESULTS_H

#include "tools/dotgmp/ab/plan.h"
#include "tools/dotgmp/job/job.h"

#include <time.h>

enum role { UNTIMED, STOCK, DOTGMP, ROLES };

enum { STATUS_RESULT, OUTPUT_RESULT, FIRST_FILE_RESULT };

struct result {
    const char *name;
    struct capture *reference;    /* from the first run on stock GMP */
    struct capture *other[ROLES]; /* the first untimed run, and each side's first that differed */
    long same[ROLES], different[ROLES];
    /* Of a file: */
    struct timespec changed_before; /* its ctime as the run began */
    long times_written, times_stale;
};

struct results {
    struct plan *plan;
    struct result *each;
    size_t count;
};

/* A file that cannot be compared is fatal. */
struct results results_new(struct plan *plan);

/* Call these around a run. The first returns the capture for its output. */
struct capture *results_begin_run(struct results *results);
void results_end_run(struct results *results, enum role role, const struct outcome *outcome,
                     struct capture *output);

/* Stock GMP did not repeat it. */
bool varies(const struct result *result);

/* Stock GMP repeated it, and dotgmp did not. */
bool is_changed(const struct result *result);

/* The first for which `test` holds, or null. */
const struct result *find_result(const struct results *results,
                                 bool (*test)(const struct result *));

#endif
