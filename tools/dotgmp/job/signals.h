/* Signals that would end us are held from the first run on, so that a report can come first. */
#ifndef DOTGMP_TOOL_SIGNALS_H
#define DOTGMP_TOOL_SIGNALS_H

#include <stdbool.h>

/* Returns a descriptor that is readable when there is something for signals_take(). */
int signals_hold(void);

/* With `keys_are_the_commands`, Ctrl-C and Ctrl-\ at the terminal do not interrupt us. */
void signals_take(bool keys_are_the_commands);

/* The signal that interrupted us, or 0. */
int interruption(void);

/* In a child: gives it the mask that we started with. */
void signals_restore(void);

/* Once the report is printed: dies of the interruption, if there was one, as a shell expects. */
void signals_release(void);

#endif
