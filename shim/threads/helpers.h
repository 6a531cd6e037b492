/* The helpers' threads. They are glibc's, so setuid() reaches them, and the last thread to end
 * calls exit() as usual. One thread at a time may use these functions. */
#ifndef DOTGMP_SHIM_THREADS_HELPERS_H
#define DOTGMP_SHIM_THREADS_HELPERS_H

#include <stdbool.h>
#include <stddef.h>

/* Each helper will run `serve`, and end. False if `find` does not give glibc's thread functions. */
bool helpers_prepare(void (*serve)(void), void *(*find)(const char *name));

/* Starts some more if fewer than `wanted` < MOST_THREADS are there. They inherit the signal mask.
 * False if none is running. */
bool helpers_muster(size_t wanted);

/* For a child of fork, which has none. */
void helpers_forget(void);

#endif
