/* Usage: sec_powm_traces BITS
 * Prints what mpn_sec_powm leaves behind: the allocations it made; the words of its stack, of its
 * scratch and of the registers that differ between two calls with different secrets; and the bytes
 * of stack that it used. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

enum { MOST_LIMBS = 512, EXPONENT_BITS = 256, STACK_WORDS = 1 << 16, PAINT = 0xa5 };

struct remains {
    mp_limb_t general[9], masks[8], vectors[32][8];
    mp_limb_t scratch[80 * MOST_LIMBS], stack[STACK_WORDS];
};

static mp_limb_t base[MOST_LIMBS], exponent[MOST_LIMBS], modulus[MOST_LIMBS], result[MOST_LIMBS];
static struct remains left, left_before;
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

#define LOW_16 "0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15"
#define HIGH_16 "16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31"
#define SAVE(move, numbers, bytes, to)                                                             \
    __asm__ volatile(".irp n, " numbers "\n" move "\\n, " #bytes " * \\n(%0)\n .endr"              \
                     :                                                                             \
                     : "r"(to)                                                                     \
                     : "memory")

static void power(void)
{
    mpn_sec_powm(result, base, n, exponent, EXPONENT_BITS, modulus, n, left.scratch);
    __asm__ volatile(".set .Lat, 0\n .irp r, rax,rcx,rdx,rsi,rdi,r8,r9,r10,r11\n"
                     "mov %%\\r, .Lat + %0\n .set .Lat, .Lat + 8\n .endr"
                     : "=m"(left.general)
                     :
                     : "rax", "rcx", "rdx", "rsi", "rdi", "r8", "r9", "r10", "r11");
    if (__builtin_cpu_supports("avx512bw")) {
        SAVE("kmovq %%k", "0,1,2,3,4,5,6,7", 8, left.masks);
        SAVE("vmovdqu64 %%zmm", LOW_16 "," HIGH_16, 64, left.vectors);
    } else {
        SAVE("movdqu %%xmm", LOW_16, 64, left.vectors);
    }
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
    memset(&left, PAINT, sizeof left);
    callee = *start;
    callee.uc_stack = (stack_t){.ss_sp = left.stack, .ss_size = sizeof left.stack};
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
    if ((size_t)mpn_sec_powm_itch(n, EXPONENT_BITS, n) > sizeof left.scratch / sizeof(mp_limb_t))
        return 2;
    mpn_add_n(result, base, base, 1); /* the shim may allocate while it finds GMP */

    static ucontext_t start;
    getcontext(&start);
    int made = power_on_own_stack(&start); /* also binds symbols, which marks the stack */
    made += power_on_own_stack(&start);
    left_before = left;
    made += power_on_own_stack(&start);
    size_t differing = 0, unused = 0;
    for (size_t i = 0; i < sizeof left; i += sizeof(mp_limb_t))
        differing += memcmp((char *)&left + i, (char *)&left_before + i, sizeof(mp_limb_t)) != 0;
    while (((unsigned char *)left.stack)[unused] == PAINT)
        unused++;

    /* The count does see an allocation in another library. */
    mpz_t control;
    allocations = 0;
    mpz_init2(control, 1000);
    if (allocations == 0)
        return 1;
    printf("%d %zu %zu\n", made, differing, sizeof left.stack - unused);
    return 0;
}
