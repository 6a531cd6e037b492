/* Deciding whether the first instructions of a function may make way for a jump. */
#ifndef DOTGMP_SHIM_REACH_PROLOGUE_H
#define DOTGMP_SHIM_REACH_PROLOGUE_H

#include "shim/reach/object.h"

enum {
    JUMP_BYTES = 5,
    HOP_BYTES = 2,
    PROLOGUE_REACH_BYTES = 1 << 29, /* a prologue names no address farther from itself */
};

/* Whole instructions that follow any endbr64. The jump goes at their start if it fits. If not, it
 * goes in the padding before the function, and a short hop leads to it. All is on one page.
 * Only the last instruction may be a call, a return or an unconditional jump. */
struct prologue {
    uint8_t *start, *end;
    uint8_t *jump;
};

/* False unless each instruction is one that we can move, and nothing nearby jumps among them.
 * The code around the function is decoded, so it must not have been patched yet. */
bool prologue_find(struct prologue *prologue, const struct object *object, const char *function);

#endif
