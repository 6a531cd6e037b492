/* Finding the copies of the target in the process, at start-up and in each dlopen. */
#ifndef DOTGMP_SHIM_REACH_DISCOVERY_H
#define DOTGMP_SHIM_REACH_DISCOVERY_H

#include "shim/core/dispatch.h"

/* Reads the settings and finds the copies that the program started with, unless that has begun
 * already. A constructor may call the target before any of our code has run. */
void discovery_start(void);

/* The original of a function that no dispatch table leads to. If nobody defines it, the process
 * ends as it would for any undefined symbol. */
code_address discovery_look_up(size_t function);

#endif
