/* Declares every row's route. Include it after any header that defines one inline. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_H
#define DOTGMP_SHIM_GMP_ROUTES_H

#include "shim/gmp/route.h"

GMP_FUNCTIONS(DECLARE_ROUTE)

#endif
