/* The sizes, in limbs, from which each method is used. DOTGMP_THRESHOLDS overrides them, within
 * limits between which every result is right and the constant-time rule holds. */
#ifndef DOTGMP_KERNELS_THRESHOLDS_H
#define DOTGMP_KERNELS_THRESHOLDS_H

#include <stddef.h>

#define THRESHOLD_NEVER 1000000000

/* X(name, default, least, most) */
#define DOTGMP_THRESHOLDS(X)                                                                       \
    X(add, 40, 8, THRESHOLD_NEVER) /* GMP -> vector addition and subtraction */

struct thresholds {
#define X(name, standard, least, most) size_t name;
    DOTGMP_THRESHOLDS(X)
#undef X
};

/* Written once, before any kernel runs. */
extern __attribute__((visibility("hidden"))) struct thresholds thresholds;

#endif
