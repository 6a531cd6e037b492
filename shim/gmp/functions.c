#include "shim/gmp/functions.h"

const size_t function_count = FUNCTION_COUNT, helper_count = ALL_COUNT - FUNCTION_COUNT;
_Static_assert((int)ALL_COUNT <= (int)MAX_FUNCTIONS, "the dispatch tables have room");

#define ROW(name, symbol, parameters, arguments, since, needs, size, ...)                          \
    {#name, #symbol, since, needs, #arguments, #size},
#define HELPER(name_, symbol_, ...) {.name = #name_, .symbol = #symbol_},
const struct function functions[] = {GMP_FUNCTIONS(ROW) GMP_HELPERS(HELPER)};

const struct target target = {"GMP", "gmp", "libgmp.so", "__gmp", "__g", "__gmp_version"};
