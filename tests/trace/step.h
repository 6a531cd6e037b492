/* What one instruction shows to an observer of branches and caches. */
#ifndef DOTGMP_TESTS_TRACE_STEP_H
#define DOTGMP_TESTS_TRACE_STEP_H

#include <stddef.h>
#include <stdint.h>
#include <ucontext.h>

struct step {
    const void *instruction;
    uint64_t accesses; /* a digest of the addresses it names, and of the masks that trim them */
};

/* Describes the instruction that `state`, a signal's context, is about to run. Returns its length,
 * or 0 if it does not decode or its addresses cannot be worked out. */
size_t describe_step(struct step *step, const mcontext_t *state);

/* The parts of XSAVE's area that hold vector and mask registers. */
enum component { XMM = 1, YMM_HIGH = 2, MASKS = 5, ZMM_HIGH = 6, ZMM_16_TO_31 = 7 };
enum { XSAVE_IN_USE_OFFSET = 512 };
size_t component_offset(enum component component);

#endif
