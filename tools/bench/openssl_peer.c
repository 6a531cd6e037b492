/* OpenSSL's modular powers behind GMP's signatures, so that the benchmark can time them. */
#include <gmp.h>
#include <openssl/bn.h>

typedef int openssl_power(BIGNUM *, const BIGNUM *, const BIGNUM *, const BIGNUM *, BN_CTX *,
                          BN_MONT_CTX *);

static BIGNUM *borrow_number(BN_CTX *context, mpz_srcptr x)
{
    int bytes = x->_mp_size * (int)sizeof(mp_limb_t);
    return BN_lebin2bn((const unsigned char *)x->_mp_d, bytes, BN_CTX_get(context));
}

/* The result already has room for the modulus. */
static void power_by(openssl_power *power, mpz_ptr r, mpz_srcptr b, mpz_srcptr e, mpz_srcptr m)
{
    static BN_CTX *context;
    if (context == NULL)
        context = BN_CTX_new();
    BN_CTX_start(context);
    BIGNUM *result = BN_CTX_get(context);
    power(result, borrow_number(context, b), borrow_number(context, e), borrow_number(context, m),
          context, NULL);
    BN_bn2lebinpad(result, (unsigned char *)r->_mp_d, m->_mp_size * (int)sizeof(mp_limb_t));
    r->_mp_size = (BN_num_bits(result) + GMP_NUMB_BITS - 1) / GMP_NUMB_BITS;
    BN_CTX_end(context);
}

void mpz_powm(mpz_ptr r, mpz_srcptr b, mpz_srcptr e, mpz_srcptr m)
{
    power_by(BN_mod_exp_mont, r, b, e, m);
}

void mpz_powm_sec(mpz_ptr r, mpz_srcptr b, mpz_srcptr e, mpz_srcptr m)
{
    power_by(BN_mod_exp_mont_consttime, r, b, e, m);
}
