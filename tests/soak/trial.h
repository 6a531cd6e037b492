/* A trial is one call, made twice from the same memory. Afterwards every buffer must be the same
 * both times, with its guard limbs: so a changed operand or a stray store shows too. */
#ifndef DOTGMP_SOAK_TRIAL_H
#define DOTGMP_SOAK_TRIAL_H

#include "tests/soak/stock.h"

/* The longest operand that a case may choose. A buffer may be several times as long. */
enum { MOST_LIMBS = 1 << 20 };

/* Forgets the buffers of this thread's last trial. */
void trial_begin(void);

/* Limbs of junk at any alignment, often hard against an unmapped page. */
limb *buffer(size_t n);

/* A buffer filled by random_fill(). */
limb *operand(size_t n);

/* Lets the call leave anything in these limbs, one range to a trial. Returns x. */
limb *clobbered(limb *x, size_t n);

/* A buffer that is clobbered. */
limb *scratch(size_t n);

/* Makes both calls. Returns what differs, or null. */
const char *trial_compare(void *ours, void *stock, struct arguments arguments, limb returned_bits);

#endif
