/* A task runner that shares each range of tasks between its caller and the process's helpers. */
#ifndef DOTGMP_SHIM_THREADS_CREW_H
#define DOTGMP_SHIM_THREADS_CREW_H

#include <stdbool.h>
#include <stddef.h>

/* Makes it the kernels' runner, with up to threads - 1 helpers. False, having done nothing, if
 * `find` does not give glibc's thread functions. */
bool crew_prepare(size_t threads, void *(*find)(const char *name));

#endif
