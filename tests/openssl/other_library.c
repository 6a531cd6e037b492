/* Stands for a libcrypto that is not OpenSSL 3, or with -DCALLER for a library that uses one. Its
 * numbers are plain words, so any of OpenSSL 3's functions would crash on them. */
#include <stdio.h>

int BN_mod_exp_mont(long *r, long a, long e, long m, void *ctx, void *mont);

#ifdef CALLER
__attribute__((constructor)) static void use_it(void)
{
    long r = 0;
    int status = BN_mod_exp_mont(&r, 2, 10, 1001, NULL, NULL);
    printf("other library: %d %ld\n", status, r);
    fflush(stdout);
}
#else
int BN_mod_exp_mont(long *r, long a, long e, long m, void *ctx, void *mont)
{
    for (*r = 1; e > 0; e--)
        *r = *r * a % m;
    return ctx == mont;
}

void *BN_CTX_new(void)
{
    return NULL;
}

#ifdef MAJOR
unsigned OPENSSL_version_major(void)
{
    return MAJOR;
}

const char *OpenSSL_version(int kind)
{
    return kind == 6 ? "9.9.9" : "";
}
#endif
#endif
