/* The one list of the library's variables. `dotgmp doctor` flags any other DOTGMP_* name. */
#ifndef DOTGMP_SHIM_CORE_VARIABLES_H
#define DOTGMP_SHIM_CORE_VARIABLES_H

enum { MOST_THREADS = 1024 };

/* X(name after DOTGMP_, its parser in settings.c, what that fills, what it expects) */
/* clang-format off */
#define DOTGMP_SETTINGS(X)                                                                         \
    X(DISABLE, parse_functions, settings.disabled, "all, or names such as add_n,mul")              \
    X(STATS, parse_destination, settings.stats, "stderr or a file name")                           \
    X(PROFILE, parse_path, &settings.profile, "the path that `dotgmp ab` or `doctor` gives it")    \
    X(CONSTANT_TIME, parse_switch, &settings.constant_time, "0 or 1")                              \
    X(SCALAR, parse_switch, &settings.scalar, "0 or 1")                                            \
    X(VERIFY, parse_switch, &settings.verify, "0 or 1")                                            \
    X(PATCH, parse_switch, &settings.patch, "0 or 1")                                              \
    X(HUGE_PAGES, parse_switch, &settings.huge_pages, "0 or 1")                                    \
    X(THREADS, parse_threads, &settings.threads, "auto, or a number up to 1024")                   \
    X(THRESHOLDS, parse_thresholds, &thresholds,                                                   \
      "name=limbs pairs within their limits, as from `dotgmp tune`")
/* clang-format on */

#endif
