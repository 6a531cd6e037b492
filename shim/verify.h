/* DOTGMP_VERIFY: a call runs twice from the same memory, first ours and then GMP's.
 *
 * GMP's run may call interposed functions. Those are verified in turn and leave GMP's result, so
 * the reference is GMP's own arithmetic all the way down. */
#ifndef DOTGMP_SHIM_VERIFY_H
#define DOTGMP_SHIM_VERIFY_H

#include "shim/functions.h"
#include "shim/scratch.h"

/* What a call leaves behind: up to two arrays, and perhaps a return value. */
struct results {
    bool returns;
    struct {
        limb *start;
        size_t limbs;
    } array[2];
};

#define WRITES(r, n) ((struct results){false, {{r, n}}})
#define WRITES_BOTH(q, qn, r, rn) ((struct results){false, {{q, qn}, {r, rn}}})
#define RETURNS_AND_WRITES(r, n) ((struct results){true, {{r, n}}})
#define RETURNS_AND_WRITES_BOTH(q, qn, r, rn) ((struct results){true, {{q, qn}, {r, rn}}})

enum { VERIFY_STACK_LIMBS = 128 };

struct verification {
    enum function function;
    size_t size;
    struct results results;
    limb our_return;
    limb *before, *ours;
    struct scratch large;
    limb small[2 * VERIFY_STACK_LIMBS];
};

/* False if there is no memory for it. */
bool verify_begin(struct verification *check, enum function function, size_t size,
                  struct results results);

/* Sets our results aside, and puts back what they overwrote. */
void verify_ours(struct verification *check, limb returned);

/* Aborts the process if GMP's results differ from ours. Returns `returned`. */
limb verify_theirs(struct verification *check, limb returned);

#endif
