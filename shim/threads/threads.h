/* DOTGMP_THREADS: helpers share the tasks of long products with the thread that called. */
#ifndef DOTGMP_SHIM_THREADS_THREADS_H
#define DOTGMP_SHIM_THREADS_THREADS_H

/* Makes the crew the kernels' task runner, once, if the settings ask for it. This starts no thread
 * yet. It is for use while a library is being loaded. */
void threads_start(void);

#endif
