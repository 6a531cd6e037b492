/* What casts doubt on a trial. Each warning names the likely cause, and the option that helps. */
#ifndef DOTGMP_TOOL_WARNINGS_H
#define DOTGMP_TOOL_WARNINGS_H

#include "tools/dotgmp/ab/trial.h"

struct warnings {
    const char **each;
    size_t count;
    const char *against_speed; /* why the times mean nothing, or null */
};

struct warnings warnings_about(const struct trial *trial);

#endif
