/* As much of x86-64 decoding as it takes to move a prologue, and to see who jumps into it. */
#ifndef DOTGMP_SHIM_REACH_INSTRUCTION_H
#define DOTGMP_SHIM_REACH_INSTRUCTION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum instruction_kind {
    UNKNOWN,     /* the length is not known either */
    ORDINARY,    /* it goes on to the next, and minds its own address only for `operand` */
    NO_OP,       /* ordinary too, and used as padding */
    CONDITIONAL, /* a direct conditional jump */
    JUMP,        /* direct or not */
    CALL,        /* direct or not */
    RETURN,
    TRAP,      /* int3, ud2 or hlt */
    IMMOVABLE, /* a system call, a far branch, or a branch that has no long form */
};

struct instruction {
    enum instruction_kind kind;
    size_t length;
    const uint8_t *target;  /* of a direct branch, and otherwise null */
    const uint8_t *operand; /* the memory that it names relative to %rip, or null */
    size_t displacement_at; /* the offset of the 32 bits that name `operand` */
    uint8_t condition;      /* of a conditional jump: the low four bits of its opcode */
};

struct instruction instruction_decode(const uint8_t *code);

/* The code after an endbr64, if there is one. */
uint8_t *skip_endbr64(void *code);

/* The address named by a 32-bit displacement that ends its instruction. */
const uint8_t *displacement_target(const uint8_t *displacement);

static inline bool is_within(ptrdiff_t bytes, const void *from, const void *to)
{
    ptrdiff_t distance = (ptrdiff_t)((uintptr_t)to - (uintptr_t)from);
    return distance > -bytes && distance < bytes;
}

#endif
