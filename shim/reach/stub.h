/* The code that a redirected entry jumps to. Short operands go straight back to GMP:
 *
 *     GMP's function                   its stub
 *
 *     endbr64, if it had one
 *     jmp stub  ---------------------> cmp  $gate, size
 *                                      jae  our entry point
 *                            original: the prologue that made way
 *     the rest  <--------------------- jmp
 */
#ifndef DOTGMP_SHIM_REACH_STUB_H
#define DOTGMP_SHIM_REACH_STUB_H

#include "shim/link.h"
#include "shim/reach/prologue.h"

/* Room for a comparison (12 + 6), endbr64 (4), a prologue whose jumps have grown (12 + 15), the
 * jump back (5) and a far jump (14). */
enum { STUB_BYTES = 128 };

/* Writes a stub within 2 GiB of its prologue. Returns the address that now acts as the original. */
code_address stub_write(uint8_t *stub, const struct prologue *prologue, const struct link *link,
                        enum function function);

/* Writes the way to the stub into a draft of the prologue's page. */
void stub_write_jumps(uint8_t *draft, const struct prologue *prologue, const uint8_t *stub);

#endif
