/* Why a program gains nothing, in the words that `doctor` and `ab` share. */
#ifndef DOTGMP_TOOL_DIAGNOSIS_H
#define DOTGMP_TOOL_DIAGNOSIS_H

#include "tools/dotgmp/profile/profile.h"

struct cause {
    const char *name; /* for scripts; null if nothing is in the way */
    const char *explanation;
    const char *advice;
};

/* What keeps the kernels from the large operands of the program that `command_name` ran. */
struct cause diagnose(const struct profile *profile, const char *command_name);

/* The same for a program that was timed and did not gain. There is always a cause. */
struct cause diagnose_no_gain(const struct profile *profile, const char *command_name,
                              bool was_noisy);

/* What keeps the kernels from all or part of one copy of GMP. */
struct cause diagnose_copy(const struct gmp_copy *copy);

/* Whether it only says why the run could not tell. */
bool is_doubt(const struct cause *cause);

void print_cause(const struct cause *cause);

#endif
