/* The DOTGMP_* environment variables. */
#ifndef DOTGMP_SHIM_CORE_SETTINGS_H
#define DOTGMP_SHIM_CORE_SETTINGS_H

#include "shim/core/table.h"

#include <limits.h>

#define STATS_TO_STDERR "stderr"

#define THREADS_AUTO SIZE_MAX

struct settings {
    bool disabled[MAX_FUNCTIONS];
    enum cpu_level level; /* of the kernels in use */
    bool scalar;
    bool constant_time;
    bool verify;
    bool patch;
    bool huge_pages;
    size_t threads;       /* 0 and 1 both mean no helper */
    char stats[PATH_MAX]; /* empty, STATS_TO_STDERR or an absolute path */
    const char *profile;  /* null, or a path that is good only during the start */
};

extern __attribute__((visibility("hidden"))) struct settings settings;

/* False under DOTGMP_SCALAR, when a route may call only scalar kernels. */
INLINE bool vectors_allowed(void)
{
    return settings.level == CPU_VECTOR;
}

/* Fills `settings` and `thresholds`. A bad value gets one warning, and leaves the default. */
void settings_read(void);

#endif
