/* The processes that we start, and all that those start in turn.
 *
 * They stay in our process group, so the terminal treats them as it always does. Orphans come back
 * to us as children, so none is out of reach, even in a session of its own. */
#ifndef DOTGMP_TOOL_DESCENDANTS_H
#define DOTGMP_TOOL_DESCENDANTS_H

#include <stdbool.h>
#include <sys/types.h>

/* Turn on before each run, and off after it. While it is on, exit() calls end_descendants(). */
void watch_descendants(bool on);

bool has_descendants(void);

/* A number from /proc/PID/stat, by its place there. It is 0 if the process has gone. */
enum stat_field { PARENT_FIELD = 4, USER_TICKS_FIELD = 14 };
long stat_field(pid_t process, enum stat_field field);

/* Calls `visit` for each of their threads. False if this kernel cannot list them. */
bool visit_descendants(void (*visit)(void *context, pid_t process, pid_t thread), void *context);

/* Sends SIGTERM to each, and after a short grace, SIGKILL. When all are gone, returns the peak
 * resident bytes of the largest. */
double end_descendants(void);

#endif
