#ifndef DOTGMP_SHIM_CPU_H
#define DOTGMP_SHIM_CPU_H

#include <stdbool.h>

/* The first feature that the kernels need and that the CPU or the OS does not enable, or null. */
const char *cpu_missing_feature(void);

bool cpu_runs_kernels(void);

#endif
