/* Makes an RSA key with Nettle from a fixed seed, then signs and verifies. */
#include <gmp.h>
#include <nettle/knuth-lfib.h>
#include <nettle/rsa.h>

static void random_bytes(void *generator, size_t length, uint8_t *bytes)
{
    knuth_lfib_random(generator, length, bytes);
}

int main(void)
{
    struct knuth_lfib_ctx generator;
    struct rsa_public_key public;
    struct rsa_private_key private;
    knuth_lfib_init(&generator, 1);
    rsa_public_key_init(&public);
    rsa_private_key_init(&private);
    mpz_set_ui(public.e, 65537);
    if (!rsa_generate_keypair(&public, &private, &generator, random_bytes, NULL, NULL, 3072, 0))
        return 1;

    mpz_t signature;
    mpz_init(signature);
    for (int i = 0; i < 4; i++) {
        uint8_t digest[SHA256_DIGEST_SIZE];
        random_bytes(&generator, sizeof digest, digest);
        if (!rsa_sha256_sign_digest_tr(&public, &private, &generator, random_bytes, digest,
                                       signature) ||
            !rsa_sha256_verify_digest(&public, digest, signature))
            return 1;
        gmp_printf("%Zx\n", signature);
    }
    return 0;
}
