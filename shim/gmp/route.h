/* What a route is written with. The route of a row is
 *
 *     limb route_NAME(<the row's parameters>, const struct call *call)
 *
 * It gets the calls that reach the row's cutoff and suit its overlaps. It picks a kernel by size,
 * or returns forward_NAME(<arguments>, call). If its row needs only CPU_SCALAR, it asks
 * vectors_allowed() before it calls any kernel but a scalar one. */
#ifndef DOTGMP_SHIM_GMP_ROUTE_H
#define DOTGMP_SHIM_GMP_ROUTE_H

#include "kernels/thresholds.h"
#include "shim/core/settings.h"
#include "shim/entry/call.h"
#include "shim/gmp/functions.h"
#include "shim/gmp/overlap.h"

GMP_FUNCTIONS(DEFINE_ORIGINAL)
GMP_HELPERS(DEFINE_ORIGINAL)

#endif
