#ifndef DOTGMP_SHIM_CORE_CPU_H
#define DOTGMP_SHIM_CORE_CPU_H

#include <stdbool.h>

/* The first feature that the kernels need and that the CPU or the OS does not enable, or null. */
const char *cpu_missing_feature(void);

enum cpu_level { CPU_BASELINE, CPU_VECTOR, CPU_NEVER };

/* Which kernels may run here. */
enum cpu_level cpu_level(void);

#endif
