/* libdotssl's entry points. */
#include "shim/openssl/numbers.h"

OPENSSL_FUNCTIONS(DECLARE_ROUTE)

/* Only a copy that we serve is asked about a number. With any other, every size is 0. */
static size_t limbs_if_served(const bignum *x, const struct dispatch *table)
{
    bool served = table->open && table->originals.release == OPENSSL_3;
    return served ? limbs_of(x, &(struct call){.originals = &table->originals}) : 0;
}

#define LIMBS_OF(x) limbs_if_served(x, &dispatch[k])
#define FUNCTIONS OPENSSL_FUNCTIONS
#include "shim/entry/stamp.h"
