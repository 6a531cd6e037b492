/* The CPUs that the calling thread runs on, and may run on. */
#ifndef DOTGMP_SHIM_THREADS_CPUS_H
#define DOTGMP_SHIM_THREADS_CPUS_H

#include <stddef.h>

size_t cpus_in_affinity_mask(void);

/* UINT_MAX if the system will not say. */
unsigned current_cpu(void);

/* If the thread is on that CPU, moves it to another that it may use. Its mask stays as it was. */
void avoid_cpu(unsigned cpu);

#endif
