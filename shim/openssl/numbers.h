/* OpenSSL's numbers, by its public functions alone. These show no more of a value than OpenSSL's
 * own arithmetic does: how many limbs it has. */
#ifndef DOTGMP_SHIM_OPENSSL_NUMBERS_H
#define DOTGMP_SHIM_OPENSSL_NUMBERS_H

#include "shim/entry/call.h"
#include "shim/openssl/functions.h"

OPENSSL_FUNCTIONS(DEFINE_ORIGINAL)
OPENSSL_HELPERS(DEFINE_ORIGINAL)

enum flag { BN_FLG_STATIC_DATA = 2, BN_FLG_CONSTTIME = 4 };

INLINE bool has_flag(const bignum *x, enum flag flag, const struct call *call)
{
    return (int)original_get_flags(x, (int)flag, call) != 0;
}

INLINE bool is_negative(const bignum *x, const struct call *call)
{
    return (int)original_is_negative(x, call) != 0;
}

INLINE size_t bits_of(const bignum *x, const struct call *call)
{
    return (unsigned)original_num_bits(x, call);
}

INLINE size_t limbs_of(const bignum *x, const struct call *call)
{
    return ceil_div(bits_of(x, call), LIMB_BITS);
}

/* False if x is negative, or does not fit. */
INLINE bool read_number(limb *to, size_t n, const bignum *x, const struct call *call)
{
    return !is_negative(x, call) &&
           (int)original_bn2lebinpad(x, to, (int)(n * LIMB_BYTES), call) >= 0;
}

/* BN_lebin2bn skips zero bytes at the top, and whether a shared secret has one is what the Raccoon
 * attack needs to know. So it is given a set bit above them, in from[n], which is then cleared.
 * False if OpenSSL had no memory, as its error queue then says. */
INLINE bool write_number(bignum *x, limb *from, size_t n, const struct call *call)
{
    from[n] = 1;
    return original_lebin2bn(from, (int)(n * LIMB_BYTES + 1), x, call) != 0 &&
           (int)original_clear_bit(x, (int)(n * LIMB_BITS), call) != 0;
}

#endif
