#ifndef DOTGMP_SHIM_CORE_CPU_H
#define DOTGMP_SHIM_CORE_CPU_H

#include <stdbool.h>

/* Which kernels can run. Each level includes those before it, and no CPU reaches the last. */
enum cpu_level { CPU_BASELINE, CPU_SCALAR, CPU_VECTOR, CPU_NEVER };

enum cpu_level cpu_level(void);

/* The first feature of a level that the CPU or the OS does not enable, or null. */
const char *cpu_lacks(enum cpu_level level);

/* The family, model and stepping, as CPUID's leaf 1 gives them. For the plain-C twin, 0. */
unsigned cpu_signature(void);

/* The scalar kernels are right without one, but may be slower than GMP's. */
bool cpu_has_fast_divider(void);

#endif
