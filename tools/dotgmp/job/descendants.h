/* The processes that we start, and all that those start in turn.
 *
 * They stay in our process group, so the terminal treats them as it always does. Orphans come back
 * to us as children, so none is out of reach, even in a session of its own. */
#ifndef DOTGMP_TOOL_DESCENDANTS_H
#define DOTGMP_TOOL_DESCENDANTS_H

#include <stdbool.h>

/* Turn on before each run, and off after it. While it is on, exit() calls end_descendants(). */
void watch_descendants(bool on);

/* Sends SIGTERM to each, and after a short grace, SIGKILL. Returns when all are gone. */
void end_descendants(void);

#endif
