/* Usage: survey <MACHINE_CODE
 * Describes each instruction without running it, so it needs no AVX-512. Prints how many there are,
 * and of how many the description changes with the general registers, and with the masks. */
#include "tests/trace/step.h"

#include <stdio.h>
#include <string.h>

static unsigned char code[1 << 25];
static _Alignas(64) unsigned char plain_area[4096], masked_area[4096];

int main(void)
{
    mcontext_t plain = {.fpregs = (fpregset_t)plain_area}, moved = plain;
    mcontext_t masked = {.fpregs = (fpregset_t)masked_area};
    for (size_t i = 0; i < NGREG; i++)
        moved.gregs[i] = 1;
    memset(masked_area + component_offset(MASKS), 1, 8 * sizeof(uint64_t));
    masked_area[XSAVE_IN_USE_OFFSET] = 1 << MASKS;

    size_t bytes = fread(code, 1, sizeof code, stdin), count = 0, by_address = 0, by_mask = 0;
    for (size_t at = 0; at < bytes; count++) {
        plain.gregs[REG_RIP] = moved.gregs[REG_RIP] = masked.gregs[REG_RIP] = (greg_t)(code + at);
        struct step step, other;
        size_t length = describe_step(&step, &plain);
        if (length == 0) {
            fprintf(stderr, "survey: the instruction at %#zx is not understood\n", at);
            return 1;
        }
        describe_step(&other, &moved);
        by_address += other.accesses != step.accesses;
        describe_step(&other, &masked);
        by_mask += other.accesses != step.accesses;
        at += length;
    }
    printf("%zu %zu %zu\n", count, by_address, by_mask);
    return 0;
}
