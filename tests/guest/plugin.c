/* A library that uses GMP, as a Python extension would. The host calls it by name. */
#include <errno.h>
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>

static _Thread_local int working;

static unsigned long mix(unsigned long digest, const mpz_t x)
{
    for (size_t i = 0; i < mpz_size(x); i++)
        digest = digest * 0x9e3779b97f4a7c15 + mpz_getlimbn(x, (mp_size_t)i);
    return digest;
}

static void set_operand(mpz_t x, mp_size_t limbs, mp_limb_t seed)
{
    mp_limb_t *digits = mpz_limbs_write(x, limbs);
    for (mp_size_t i = 0; i < limbs; i++)
        digits[i] = seed = seed * 6364136223846793005 + 1442695040888963406;
    mpz_limbs_finish(x, limbs);
}

static unsigned long work_at(mp_size_t limbs, unsigned long digest)
{
    mpz_t a, b, r, q;
    mpz_inits(a, b, r, q, NULL);
    set_operand(a, limbs, 1);
    set_operand(b, limbs, 3);
    mpz_add(r, a, b);
    digest = mix(digest, r);
    mpz_sub(r, a, b);
    digest = mix(digest, r);
    mpz_mul(r, a, a);
    digest = mix(digest, r);
    mpz_mul(q, r, b);
    digest = mix(digest, q);
    mpz_mul_ui(q, q, 1000003);
    mpz_addmul_ui(q, r, 77);
    mpz_mul_2exp(q, q, 13);
    digest = mix(digest, q);
    mpz_tdiv_qr(q, r, r, b);
    digest = mix(mix(digest, q), r);
    if (limbs <= 16) {
        mpz_powm(r, a, a, b);
        mpz_powm_sec(q, r, a, b);
        digest = mix(digest, q);
    }
    mpz_clears(a, b, r, q, NULL);
    return digest;
}

/* A digest of sums, products, quotients and powers, all through mpz. It needs little stack. */
unsigned long work(void)
{
    static const mp_size_t sizes[] = {1, 3, 16, 40, 150};
    unsigned long digest = 0;
    working++;
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        digest = work_at(sizes[i], digest);
    working--;
    return digest;
}

/* Calls mpn directly, with a product so long that GMP's own code would allocate. */
unsigned long work_low(void)
{
    enum { LONG = 6000, SHORT = 8 };
    mpz_t a, r, scratch;
    working++;
    mpz_inits(a, r, scratch, NULL);
    set_operand(a, LONG, 5);
    const mp_limb_t *x = mpz_limbs_read(a);
    mp_limb_t *result = mpz_limbs_write(r, 2 * LONG);
    mpn_mul(result, x, LONG, x + 1, LONG - 1);
    mp_limb_t *space = mpz_limbs_write(scratch, mpn_sec_powm_itch(SHORT, 64, SHORT));
    mpn_sec_powm(result, x + 1, SHORT, x, 64, x + 2, SHORT, space);
    mpz_limbs_finish(r, 2 * LONG - 1);
    unsigned long digest = mix(0, r);
    mpz_clears(a, r, scratch, NULL);
    working--;
    return digest;
}

/* A product whose scratch fills several huge pages. */
unsigned long work_huge(void)
{
    mpz_t a, r;
    mpz_inits(a, r, NULL);
    set_operand(a, 30000, 7);
    mpz_mul(r, a, a);
    unsigned long digest = mix(0, r);
    mpz_clears(a, r, NULL);
    return digest;
}

/* What errno holds after a call of GMP, having been EDOM. */
unsigned long errno_after_call(void)
{
    mp_limb_t x[100] = {1};
    errno = EDOM;
    __asm__ volatile("" : : "r"(x) : "memory");
    mpn_add_n(x, x, x, 100);
    __asm__ volatile("" : : : "memory");
    return (unsigned long)errno;
}

static mp_limb_t (*volatile chosen)(mp_ptr, mp_srcptr, mp_srcptr, mp_size_t) = mpn_add_n;

/* Calls through a variable that the loader set to mpn_add_n, and then sets it to mpn_sub_n. */
unsigned long add_then_subtract(void)
{
    mp_limb_t x = 21;
    chosen(&x, &x, &x, 1);
    chosen = mpn_sub_n;
    return x;
}

static void *allocate(size_t bytes)
{
    if (!working) {
        fputs("the allocator of one plugin was called for another\n", stderr);
        abort();
    }
    return malloc(bytes);
}

/* Gives GMP an allocator that serves this plugin only, and that goes when the plugin does. */
unsigned long set_allocator(void)
{
    mp_set_memory_functions(allocate, NULL, NULL);
    return 0;
}

__attribute__((constructor)) static void work_at_start(void)
{
    if (getenv("WORK_IN_CONSTRUCTOR") != NULL)
        printf("constructor %lx %lx\n", work(), work_low());
}

__attribute__((destructor)) static void work_at_end(void)
{
    if (getenv("WORK_IN_DESTRUCTOR") != NULL)
        printf("destructor %lx %lx\n", work(), work_low());
}
