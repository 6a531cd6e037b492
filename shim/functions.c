#include "shim/functions.h"

const struct function_info functions[FUNCTION_COUNT] = {
#define X(name, status, ...) {#name, "__gmpn_" #name, status},
    DOTGMP_FUNCTIONS(X)
#undef X
};
