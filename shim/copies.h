/* Finding the copies of GMP in the process, at start-up and in each dlopen. shim/reach/ holds the
 * means of reaching what is found. */
#ifndef DOTGMP_SHIM_COPIES_H
#define DOTGMP_SHIM_COPIES_H

#include "shim/link.h"

/* Reads the settings and finds the copies that the program started with, unless that has begun
 * already. A constructor may call GMP before any of our code has run. */
void copies_start(void);

/* The original of a function that no link leads to. If nobody defines it, the process ends as it
 * would for any undefined symbol. */
code_address copies_look_up(const char *symbol);

#endif
