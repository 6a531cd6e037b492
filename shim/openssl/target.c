/* What is peculiar to a copy of libcrypto: its version. */
#include "shim/openssl/functions.h"
#include "shim/reach/copy.h"

enum { OPENSSL_VERSION_STRING = 6 };

/* LibreSSL, BoringSSL and OpenSSL before 3 have no OPENSSL_version_major. Both functions return
 * constants, so they may run before the copy's constructors. */
void target_examine(struct copy *copy)
{
    unsigned (*major)(void) = object_address(&copy->object, "OPENSSL_version_major");
    const char *(*describe)(int) = object_address(&copy->object, "OpenSSL_version");
    copy->originals.release = ANY_RELEASE;
    if (major == NULL || describe == NULL)
        return;
    copy->version = describe(OPENSSL_VERSION_STRING);
    for (size_t f = 0; f < ALL_COUNT; f++)
        if (copy->originals.function[f] == NULL)
            return;
    if (major() == 3)
        copy->originals.release = OPENSSL_3;
}
