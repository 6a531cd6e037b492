#ifndef DOTGMP_TOOL_DIFFERENCES_H
#define DOTGMP_TOOL_DIFFERENCES_H

#include "tools/dotgmp/ab/results.h"

enum { MOST_DIFFERENCES = 3 };

/* A line as the first run on stock GMP had it, and as another run did. Both are printable, and
 * cut down to the place where they part. */
struct difference {
    const struct result *result;
    enum role role; /* of the other run */
    const char *first, *other;
};

struct differences {
    size_t count;
    struct difference each[MOST_DIFFERENCES];
};

/* The first lines that differ. Those that dotgmp changed come before those that merely vary. */
struct differences first_differences(const struct results *results);

#endif
