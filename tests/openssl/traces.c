/* Usage: traces [--untraced] REQUEST...
 * Fails if the trace of a call, OpenSSL's conversions included, depends on its secrets. calls.h
 * says what a request is. --untraced only makes the calls, for the shim to count. */
#include "tests/openssl/calls.h"
#include "tests/trace/trace.h"

static struct request request;
static BIGNUM *x[ROLES];
static BN_CTX *ctx;

/* OpenSSL shows how many limbs a number has, so every top limb is kept from zero. So is the
 * result's: it is random, or the base to the power 1, or -1 to an odd power. The second has zero
 * bytes at its top, and the modulus has another length in bits. */
static void choose(enum secret secret)
{
    for (enum role role = A; role < ROLES; role++) {
        uint64_t limbs[MOST_LIMBS];
        size_t n = is_exponent(role) ? 1 : request.n;
        fill_secret(limbs, sizeof limbs, secret);
        if (role == M || role == M2) {
            limbs[0] |= 1;
            limbs[n - 1] |= 1234567;
        } else {
            limbs[0] &= ~(uint64_t)1;
            limbs[n - 1] |= 1;
        }
        if (is_exponent(role) && !request.exponent_is_secret)
            limbs[0] = 65537;
        set_limbs(x[role], limbs, n);
    }
    if (request.function == EXP2 && secret == ALL_ONES_SECRET)
        BN_sub_word(x[A2], 2); /* or the product would be 1 */
}

static void make_call(void)
{
    if (!call(request.function, x, ctx, NULL))
        abort();
}

int main(int argc, char **argv)
{
    bool traced = argc < 2 || strcmp(argv[1], "--untraced") != 0, agree = true;
    ctx = BN_CTX_new();
    for (int i = traced ? 1 : 2; i < argc; i++) {
        request = parse_request(argv[i]);
        new_numbers(x, request);
        if (traced) {
            agree &= traces_agree(argv[i], choose, make_call);
        } else {
            choose(RANDOM_SECRET);
            make_call();
        }
    }
    return !agree;
}
