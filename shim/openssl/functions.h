/* The one table of the functions of libcrypto that libdotssl takes. shim/gmp/functions.h explains
 * the columns. The types are opaque, so we need none of OpenSSL's headers. */
#ifndef DOTGMP_SHIM_OPENSSL_FUNCTIONS_H
#define DOTGMP_SHIM_OPENSSL_FUNCTIONS_H

#include "shim/core/table.h"

typedef struct bignum bignum;
typedef struct bn_ctx bn_ctx;
typedef struct bn_mont_ctx bn_mont_ctx;

enum { OPENSSL_3 = ANY_RELEASE + 1 };

/* Below these, in limbs of the modulus, OpenSSL is as fast. Where the exponent may be public, its
 * length counts too. Those rows have no cutoff, so that only the route asks for a size. */
enum { POWER_LEAST_LIMBS = 9, PAIR_LEAST_LIMBS = 6 };

/* clang-format off */
#define OPENSSL_FUNCTIONS(X)                                                                       \
    X(mod_exp_mont, BN_mod_exp_mont,                                                               \
      (bignum *r, const bignum *a, const bignum *e, const bignum *m, bn_ctx *ctx,                  \
       bn_mont_ctx *mont), (r, a, e, m, ctx, mont),                                                \
      OPENSSL_3, CPU_VECTOR, LIMBS_OF(m), 0,                                                       \
      r != e && r != m,                                                                            \
      VERIFIED_BY_ROUTE)                                                                           \
    X(mod_exp_mont_consttime, BN_mod_exp_mont_consttime,                                           \
      (bignum *r, const bignum *a, const bignum *e, const bignum *m, bn_ctx *ctx,                  \
       bn_mont_ctx *mont), (r, a, e, m, ctx, mont),                                                \
      OPENSSL_3, CPU_VECTOR, LIMBS_OF(m), POWER_LEAST_LIMBS,                                       \
      r != e && r != m,                                                                            \
      VERIFIED_BY_ROUTE)                                                                           \
    X(mod_exp_mont_consttime_x2, BN_mod_exp_mont_consttime_x2,                                     \
      (bignum *r, const bignum *a, const bignum *e, const bignum *m, bn_mont_ctx *mont,            \
       bignum *r2, const bignum *a2, const bignum *e2, const bignum *m2, bn_mont_ctx *mont2,       \
       bn_ctx *ctx), (r, a, e, m, mont, r2, a2, e2, m2, mont2, ctx),                               \
      OPENSSL_3, CPU_VECTOR, LIMBS_OF(m), PAIR_LEAST_LIMBS,                                        \
      r != e && r != m && r != r2 && r != a2 && r != e2 && r != m2 &&                              \
      r2 != e2 && r2 != m2 && r2 != a && r2 != e && r2 != m,                                       \
      VERIFIED_BY_ROUTE)                                                                           \
    X(mod_exp_mont_word, BN_mod_exp_mont_word,                                                     \
      (bignum *r, limb a, const bignum *e, const bignum *m, bn_ctx *ctx, bn_mont_ctx *mont),       \
      (r, a, e, m, ctx, mont),                                                                     \
      OPENSSL_3, CPU_VECTOR, LIMBS_OF(m), 0,                                                       \
      r != e && r != m,                                                                            \
      VERIFIED_BY_ROUTE)                                                                           \
    X(mod_exp2_mont, BN_mod_exp2_mont,                                                             \
      (bignum *r, const bignum *a, const bignum *e, const bignum *a2, const bignum *e2,            \
       const bignum *m, bn_ctx *ctx, bn_mont_ctx *mont), (r, a, e, a2, e2, m, ctx, mont),          \
      OPENSSL_3, CPU_VECTOR, LIMBS_OF(m), 0,                                                       \
      r != e && r != e2 && r != m,                                                                 \
      VERIFIED_BY_ROUTE)                                                                           \
    /* GMP has a gcd too, and the two libraries' counters may share a file. */                     \
    X(bn_gcd, BN_gcd, (bignum *r, const bignum *a, const bignum *b, bn_ctx *ctx), (r, a, b, ctx),  \
      OPENSSL_3, CPU_VECTOR, max_size(LIMBS_OF(a), LIMBS_OF(b)), 1,                                \
      true,                                                                                        \
      VERIFIED_BY_ROUTE)

/* All that routes know of a number. Those that return an int fill only half of the limb. */
#define OPENSSL_HELPERS(X)                                                                         \
    X(num_bits, BN_num_bits, (const bignum *x), (x))                                               \
    X(is_negative, BN_is_negative, (const bignum *x), (x))                                         \
    X(get_word, BN_get_word, (const bignum *x), (x))                                               \
    X(get_flags, BN_get_flags, (const bignum *x, int flags), (x, flags))                           \
    X(bn2lebinpad, BN_bn2lebinpad, (const bignum *x, void *to, int bytes), (x, to, bytes))         \
    X(lebin2bn, BN_lebin2bn, (const void *from, int bytes, bignum *x), (from, bytes, x))           \
    X(clear_bit, BN_clear_bit, (bignum *x, int bit), (x, bit))

#define X(name, ...) FN_##name,
enum { OPENSSL_FUNCTIONS(X) FUNCTION_COUNT, BEFORE_HELPERS = FUNCTION_COUNT - 1, OPENSSL_HELPERS(X) ALL_COUNT };
#undef X

#define X(name, symbol, parameters, ...) typedef limb name##_function parameters;
OPENSSL_FUNCTIONS(X)
OPENSSL_HELPERS(X)
#undef X
/* clang-format on */

#endif
