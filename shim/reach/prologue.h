/* Deciding whether the first instructions of a function may make way for a jump. */
#ifndef DOTGMP_SHIM_REACH_PROLOGUE_H
#define DOTGMP_SHIM_REACH_PROLOGUE_H

#include "shim/reach/object.h"

enum { JUMP_BYTES = 5 };

/* Whole instructions, of at least JUMP_BYTES together, that follow any endbr64. */
struct prologue {
    uint8_t *start, *end;
};

/* False unless each instruction is one that we can move, and nothing nearby jumps among them. */
bool prologue_find(struct prologue *prologue, const struct object *object, const char *function);

#endif
