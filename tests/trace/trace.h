/* Constant time on the real instructions. The CPU's trap flag stops a call at each one, and calls
 * on different secrets must take the same steps. A step costs a few microseconds. */
#ifndef DOTGMP_TESTS_TRACE_TRACE_H
#define DOTGMP_TESTS_TRACE_TRACE_H

#include <stdbool.h>
#include <stddef.h>

enum secret { RANDOM_SECRET, ZERO_SECRET, ALL_ONES_SECRET, SECRET_KINDS };

void fill_secret(void *memory, size_t bytes, enum secret secret);

/* Traces call() after choose() of each kind of secret, which must keep to the same addresses.
 * Prints a line: "NAME: same", or where a branch or an address first differs. A first call is not
 * traced, so that it may bind symbols and take memory. */
bool traces_agree(const char *name, void (*choose)(enum secret), void (*call)(void));

#endif
