/* How a route is written. Its parameters are those of its row in shim/functions.h. */
#ifndef DOTGMP_SHIM_ROUTES_ROUTE_H
#define DOTGMP_SHIM_ROUTES_ROUTE_H

#include "kernels/thresholds.h"
#include "shim/link.h"
#include "shim/routes/overlap.h"
#include "shim/stats.h"

/* The last parameter of every run_NAME. */
#define LINK __attribute__((unused)) const struct link *link

/* For a call that was taken, and cannot be done after all. */
#define FALL_BACK(name, size, ...)                                                                 \
    (stats_fell_back(FN_##name, size), ORIGINAL(link, name)(__VA_ARGS__))

#endif
