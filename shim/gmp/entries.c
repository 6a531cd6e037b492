/* libdotgmp's entry points. Routes of calls that take nanoseconds are in headers, to be inlined. */
#include "shim/gmp/routes/division.h"
#include "shim/gmp/routes/gcd.h"
#include "shim/gmp/routes/integers.h"
#include "shim/gmp/routes/linear.h"
#include "shim/gmp/routes/products.h"
#include "shim/gmp/routes/reductions.h"
#include "shim/gmp/routes/words.h"

#include "shim/gmp/routes.h"

#define FUNCTIONS GMP_FUNCTIONS
#include "shim/entry/stamp.h"
