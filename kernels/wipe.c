#include "kernels/wipe.h"

#include "kernels/vector.h"

/* Zeroes the stack from `bottom` to its own return address, and then the general registers that
 * calls do not restore. In C it would have a frame, whose padding would keep old bytes. */
__attribute__((visibility("hidden"))) void wipe_stack_from(uintptr_t bottom);
__asm__(".pushsection .text\n"
        ".globl wipe_stack_from\n"
        ".hidden wipe_stack_from\n"
        ".type wipe_stack_from, @function\n"
        "wipe_stack_from:\n"
        "    .cfi_startproc\n"
        "    mov %rsp, %rdx\n"
        "    .cfi_def_cfa_register %rdx\n"
        "    mov %rdi, %rsp\n" /* the bytes are ours while they are written */
        "    mov %rdx, %rcx\n"
        "    sub %rdi, %rcx\n"
        "    shr $3, %rcx\n"
        "    xor %eax, %eax\n"
        "    rep stosq\n"
        "    mov %rdx, %rsp\n"
        "    .cfi_def_cfa_register %rsp\n"
        "    .irp r, edx, esi, edi, r8d, r9d, r10d, r11d\n"
        "    xor %\\r, %\\r\n"
        "    .endr\n"
        "    ret\n"
        "    .cfi_endproc\n"
        ".size wipe_stack_from, . - wipe_stack_from\n"
        ".popsection");

NOINLINE void call_and_wipe(void (*work)(void *context, struct stack_mark *mark), void *context)
{
    struct stack_mark mark = {UINTPTR_MAX};
    mark_stack(&mark);
    __asm__("" : "+r"(work)); /* inlined, it would spill to this frame, which is not wiped */
    work(context, &mark);
    v_forget();
    wipe_stack_from(mark.lowest - SMALL_CALLS_BYTES);
    __asm__ volatile(""); /* no tail call, which would start from another stack pointer */
}
