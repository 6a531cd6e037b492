/* Erasing what a computation on secrets leaves in memory, on the stack and in registers.
 *
 * Frames are as large as the compiler and its flags make them, so they are measured: each function
 * that holds vectors or arrays marks how far down its frame reaches.
 *
 *   call_and_wipe()
 *   work()             \
 *   marked frames       | wiped
 *   small calls        /
 */
#ifndef DOTGMP_KERNELS_WIPE_H
#define DOTGMP_KERNELS_WIPE_H

#include "kernels/limb.h"

/* The room below the lowest mark, for the red zone and for calls that cannot mark: one operation of
 * the plain-C twin; another library's function that keeps only scalars on the stack, and the sums
 * and shifts that it calls; or the loader, as it saves the registers to bind them. Only the twin is
 * ever left unoptimised, and then a sum keeps each of its vectors on the stack. */
#ifdef __OPTIMIZE__
enum { SMALL_CALLS_BYTES = 4096 };
#else
enum { SMALL_CALLS_BYTES = 32768 };
#endif

/* SECRET arithmetic has no branch or address that depends on a value. */
enum secrecy { PUBLIC_VALUES, SECRET_VALUES };

struct stack_mark {
    uintptr_t lowest;
};

/* Global, since clang -O0 would keep a local one in memory and load the register from there. */
register uintptr_t stack_pointer __asm__("rsp");

INLINE void mark_stack(struct stack_mark *mark)
{
    /* As an operand, the stack pointer keeps this between the prologue and the epilogue. */
    uintptr_t here;
    __asm__ volatile("mov %%rsp, %0" : "=r"(here), "+r"(stack_pointer));
    mark->lowest = min_size(mark->lowest, here);
}

/* Zeroes whole limbs, though nothing reads them again. */
INLINE void wipe_memory(void *memory, size_t bytes)
{
    size_t count = bytes / LIMB_BYTES;
    __asm__ volatile("rep stosq" : "+D"(memory), "+c"(count) : "a"((limb)0) : "memory");
}

/* Calls work(), then zeroes the stack that it used and every register that a call may change. */
void call_and_wipe(void (*work)(void *context, struct stack_mark *mark), void *context);

#endif
