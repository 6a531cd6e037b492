/* Times routines against one another. */
#ifndef DOTGMP_PAPER_RACE_H
#define DOTGMP_PAPER_RACE_H

#include <stddef.h>

enum { MAX_RUNNERS = 8 };

/* Makes `calls` calls of one runner's routine. */
typedef void lap_function(size_t runner, size_t calls);

/* The runners take many short turns. Stores each one's median time for a call, in nanoseconds. */
void race(lap_function *lap, size_t runners, size_t calls, double *nanoseconds);

#endif
