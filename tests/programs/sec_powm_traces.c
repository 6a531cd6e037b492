/* Usage: sec_powm_traces BITS
 * Prints what mpn_sec_powm leaves behind: the allocations it made, and the words of its stack that
 * differ between two calls with different secrets. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

enum { MOST_LIMBS = 512, EXPONENT_BITS = 256, STACK_WORDS = 1 << 15 };

static mp_limb_t base[MOST_LIMBS], exponent[MOST_LIMBS], modulus[MOST_LIMBS], result[MOST_LIMBS];
static mp_limb_t *scratch, stack[STACK_WORDS], first_stack[STACK_WORDS];
static mp_size_t n;
static volatile int allocations;

/* These stand in for libc's, in every library of the process. */
void *__libc_memalign(size_t alignment, size_t size); /* NOLINT: glibc's own name */

void *aligned_alloc(size_t alignment, size_t size)
{
    allocations++;
    return __libc_memalign(alignment, size);
}

void *malloc(size_t size)
{
    return aligned_alloc(16, size);
}

long mmap(void *address, size_t size, long protection, long flags, long fd, long offset)
{
    allocations++;
    return syscall(SYS_mmap, address, size, protection, flags, fd, offset);
}

static void power(void)
{
    mpn_sec_powm(result, base, n, exponent, EXPONENT_BITS, modulus, n, scratch);
}

static void choose_secrets(void)
{
    mpn_random(base, n);
    mpn_random(exponent, EXPONENT_BITS / GMP_LIMB_BITS);
    mpn_random(modulus, n);
    modulus[0] |= 1;
    modulus[n - 1] |= (mp_limb_t)1 << (GMP_LIMB_BITS - 1);
}

/* Every call starts from the same registers and a clean stack. Returns its allocations. */
static int power_on_own_stack(const ucontext_t *start)
{
    static ucontext_t caller, callee;
    choose_secrets();
    memset(stack, 0, sizeof stack);
    callee = *start;
    callee.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    callee.uc_link = &caller;
    makecontext(&callee, power, 0);
    allocations = 0;
    swapcontext(&caller, &callee);
    return allocations;
}

int main(int argc, char **argv)
{
    n = argc > 1 ? strtol(argv[1], NULL, 10) / GMP_LIMB_BITS : 0;
    if (n < 1 || n > MOST_LIMBS)
        return 2;
    scratch = malloc((size_t)mpn_sec_powm_itch(n, EXPONENT_BITS, n) * sizeof(mp_limb_t));
    mpn_add_n(result, base, base, 1); /* the shim may allocate while it finds GMP */

    static ucontext_t start;
    getcontext(&start);
    int made = power_on_own_stack(&start); /* also binds symbols, which marks the stack */
    made += power_on_own_stack(&start);
    memcpy(first_stack, stack, sizeof stack);
    made += power_on_own_stack(&start);
    size_t differing = 0;
    for (size_t i = 0; i < STACK_WORDS; i++)
        differing += stack[i] != first_stack[i];

    /* The count does see an allocation in another library. */
    mpz_t control;
    allocations = 0;
    mpz_init2(control, 1000);
    if (allocations == 0)
        return 1;
    printf("%d %zu\n", made, differing);
    return 0;
}
