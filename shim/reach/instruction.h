/* As much of x86-64 decoding as it takes to move a prologue, and to see who jumps into it. */
#ifndef DOTGMP_SHIM_REACH_INSTRUCTION_H
#define DOTGMP_SHIM_REACH_INSTRUCTION_H

#include <stddef.h>
#include <stdint.h>

enum instruction_kind {
    UNKNOWN,     /* the length is not known either */
    MOVABLE,     /* a push, move or integer operation that does the same at any address */
    CONDITIONAL, /* a conditional jump */
    JUMP,
    CALL,
    RETURN,
    PADDING, /* a long no-op */
    OTHER,
};

struct instruction {
    enum instruction_kind kind;
    size_t length;
    const uint8_t *target; /* of a direct jump or call, and otherwise null */
    uint8_t condition;     /* of a conditional jump: the low four bits of its opcode */
};

struct instruction instruction_decode(const uint8_t *code);

/* The code after an endbr64, if there is one. */
uint8_t *skip_endbr64(void *code);

/* The address named by a 32-bit displacement that ends its instruction. */
const uint8_t *displacement_target(const uint8_t *displacement);

#endif
