#include "shim/openssl/functions.h"

#define X(name, symbol, ...) #name, #symbol,
const char *const sibling_names[] = {OPENSSL_FUNCTIONS(X) NULL};
