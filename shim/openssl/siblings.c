#include "shim/gmp/functions.h"

#define X(name, symbol, ...) #name, #symbol, &#symbol[sizeof "__g" - 1],
const char *const sibling_names[] = {GMP_FUNCTIONS(X) NULL};
