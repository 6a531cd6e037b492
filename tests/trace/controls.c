/* Usage: controls plain|avx2|avx512
 * Traces small functions that leak in each way that the tracer must see, and some that do not. */
#include "tests/trace/trace.h"

#include <stdint.h>
#include <string.h>

static uint64_t table[512];
static uint64_t secret, lanes[8];

/* Only the top lane of a 256-bit vector is secret, and each value is at most 255. */
static void choose(enum secret kind)
{
    secret = 0;
    fill_secret(&secret, 1, kind);
    lanes[3] = secret;
}

#define CONTROL(name, code)                                                                        \
    static void name(void)                                                                         \
    {                                                                                              \
        __asm__ volatile("mov %0, %%rax; lea %1, %%rdi; lea %2, %%rsi\n" code                      \
                         :                                                                         \
                         : "m"(secret), "m"(table), "m"(lanes)                                     \
                         : "rax", "rcx", "rsi", "rdi", "xmm0", "xmm1", "xmm2", "memory", "cc");    \
    }

CONTROL(arithmetic, "lea (%%rdi,%%rax), %%rcx; nopl (%%rax); test %%al, %%al; cmovz (%%rdi), %%rcx")
CONTROL(branch, "test %%al, %%al; jz 1f; nop; 1:")
CONTROL(lookup, "mov (%%rdi,%%rax,8), %%rcx")
CONTROL(string, "add %%rax, %%rdi; stosb")
CONTROL(bit_test, "bt %%rax, (%%rdi)")
#define GATHER "vpcmpeqq %%ymm2, %%ymm2, %%ymm2; vpgatherqq %%ymm2, (%%rdi,%%ymm1,8), %%ymm0"
CONTROL(public_gather, "vmovdqu (%%rsi), %%ymm0; vmovdqu 32(%%rsi), %%ymm1;" GATHER)
CONTROL(gather, "vmovdqu (%%rsi), %%ymm1;" GATHER)
CONTROL(vector_mask, "vmovdqu (%%rsi), %%ymm1; vpsllq $56, %%ymm1, %%ymm1;"
                     "vpmaskmovq (%%rdi), %%ymm1, %%ymm0")
/* Compiled without AVX-512, this file keeps nothing in a mask register. */
CONTROL(masked_sum, "kmovw %%eax, %%k1; vpaddq (%%rdi), %%zmm0, %%zmm0%{%%k1%}")
CONTROL(masked_load, "kmovw %%eax, %%k1; vmovdqu64 (%%rdi), %%zmm0%{%%k1%}")

#define TRACE(name) traces_agree(#name, choose, name)

int main(int argc, char **argv)
{
    const char *level = argc == 2 ? argv[1] : "";
    if (strcmp(level, "plain") == 0)
        TRACE(arithmetic), TRACE(branch), TRACE(lookup), TRACE(string), TRACE(bit_test);
    else if (strcmp(level, "avx2") == 0)
        TRACE(public_gather), TRACE(gather), TRACE(vector_mask);
    else if (strcmp(level, "avx512") == 0)
        TRACE(masked_sum), TRACE(masked_load);
    else
        return 2;
    return 0;
}
