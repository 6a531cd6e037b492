#include "shim/openssl/functions.h"

const size_t function_count = FUNCTION_COUNT, helper_count = ALL_COUNT - FUNCTION_COUNT;

const struct function functions[] = {OPENSSL_FUNCTIONS(FUNCTION_ROW) OPENSSL_HELPERS(HELPER_ROW)};

const struct target target = {
    .name = "OpenSSL",
    .note = "openssl",
    .file = "libcrypto.so",
    .prefix = "BN_",
    .mangling = "",
    .signature = "BN_CTX_new",
    .symbol_version = "OPENSSL_3.0.0",
};
