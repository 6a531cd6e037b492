/* The code that a redirected entry jumps to. Short operands go straight back to the original:
 *
 *     the function                     its stub
 *
 *     endbr64, if it had one
 *     jmp stub  ---------------------> cmp  $least, size
 *                                      jae  our entry point
 *                            original: the prologue that made way
 *     the rest  <--------------------- jmp
 */
#ifndef DOTGMP_SHIM_REACH_STUB_H
#define DOTGMP_SHIM_REACH_STUB_H

#include "shim/reach/patch.h"
#include "shim/reach/prologue.h"

/* Room for a size test (12 + 6), endbr64 (4), two short jumps that have grown (12), a last
 * instruction (15), the push and return address of a call (6 + 8), the jump back (5) and a far jump
 * (14). */
enum { STUB_BYTES = 128, EVERY_CALL = -1 };

/* Which calls go to `entry`: those whose 64-bit argument, counted from 0, is at least `least`. */
struct size_test {
    int argument; /* or EVERY_CALL */
    size_t least;
    const void *entry;
};

/* Memory for stubs, writable and near enough to the code around `code`. Null if there is none. */
uint8_t *stubs_map_near(const uint8_t *code, size_t bytes);

/* Returns the address that acts as the original function, once the stub is executable. */
void *stub_write(uint8_t *stub, const struct prologue *prologue, struct size_test test);

/* Gives the one or two patches that lead from the prologue to its stub, and returns how many. */
size_t stub_patches(struct patch *patches, const struct prologue *prologue, const uint8_t *stub);

#endif
