/* What the options of `dotgmp ab` ask for. */
#ifndef DOTGMP_TOOL_PLAN_H
#define DOTGMP_TOOL_PLAN_H

#include "tools/dotgmp/job/input.h"
#include "tools/dotgmp/job/patterns.h"

struct plan {
    char *const *command;
    struct input input;
    long runs;    /* on each side, or 0 for a number that suits their length */
    double limit; /* the seconds of --for, or 0 */
    struct patterns ignored;
    const char **preparations, **files;
    size_t preparation_count, file_count;
    bool is_success[256]; /* by exit status */
};

#endif
