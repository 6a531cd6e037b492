#include "shim/gmp/functions.h"

const size_t function_count = FUNCTION_COUNT, helper_count = ALL_COUNT - FUNCTION_COUNT;
_Static_assert((int)ALL_COUNT <= (int)MAX_FUNCTIONS, "the dispatch tables have room");

const struct function functions[] = {GMP_FUNCTIONS(FUNCTION_ROW) GMP_HELPERS(HELPER_ROW)};

const struct target target = {"GMP", "gmp", "libgmp.so", "__gmp", "__g", "__gmp_version", NULL};
