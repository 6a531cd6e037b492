/* limits stack: prints the most bytes of stack that the base cases use, and then mpn_sec_powm.
 * limits longest: begins a product that is too long for us, and ends when GMP allocates for it. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>

void __gmpn_mul_basecase(mp_ptr r, mp_srcptr a, mp_size_t an, mp_srcptr b, mp_size_t bn);
void __gmpn_sqr_basecase(mp_ptr r, mp_srcptr a, mp_size_t n);

enum { MOST = 700, PAINT = 0xa5 };
static mp_limb_t a[MOST], m[MOST], r[2 * MOST], scratch[200 * MOST];
static unsigned char stack[1 << 16];

static void base_cases(void)
{
    for (mp_size_t an = 1; an <= MOST; an += 1 + an / 16) {
        __gmpn_sqr_basecase(r, a, an);
        for (mp_size_t bn = 1; bn <= an; bn += 1 + bn / 4)
            __gmpn_mul_basecase(r, a, an, m, bn);
    }
}

static void secret_powers(void)
{
    for (mp_size_t n = 1; n <= 200; n += 1 + n / 16)
        mpn_sec_powm(r, a, n, a, 130, m, n, scratch);
}

/* The first run binds the symbols, for which the loader needs stack of its own. */
static size_t stack_used_by(void (*calls)(void))
{
    ucontext_t here, there;
    calls();
    memset(stack, PAINT, sizeof stack);
    getcontext(&there);
    there.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    there.uc_link = &here;
    makecontext(&there, calls, 0);
    swapcontext(&here, &there);
    size_t untouched = 0;
    while (stack[untouched] == PAINT)
        untouched++;
    return sizeof stack - untouched;
}

static void *end_at_allocation(size_t bytes)
{
    exit(bytes == 0);
}

static int begin_longest_product(void)
{
    size_t n = ((size_t)1 << 27) + 1;
    mp_limb_t *zeros = mmap(NULL, 4 * n * sizeof *zeros, PROT_READ,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    mp_set_memory_functions(end_at_allocation, NULL, NULL);
    mpn_mul_n(zeros + 2 * n, zeros, zeros + n, (mp_size_t)n);
    return 1;
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "longest") == 0)
        return begin_longest_product();
    memset(a, 0x37, sizeof a);
    memset(m, 0xc9, sizeof m);
    printf("%zu %zu\n", stack_used_by(base_cases), stack_used_by(secret_powers));
    return 0;
}
