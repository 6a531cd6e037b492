/* Choosing the means that bring a copy's own calls to us. docs/builds.md describes them. */
#ifndef DOTGMP_SHIM_REACH_MEANS_H
#define DOTGMP_SHIM_REACH_MEANS_H

#include "shim/reach/copy.h"

/* Fills in the version, build and originals of a copy whose object is set. */
void copy_examine(struct copy *copy);

/* Uses the mildest means that work. `idle` promises that no other thread is inside the copy. */
void copy_reach(struct copy *copy, bool idle);

/* Gives back what an unloaded copy held. */
void copy_release(struct copy *copy);

/* The line that DOTGMP_STATS gets for each copy, and that `dotgmp doctor` reads. */
void copy_write_note(const struct copy *copy);

#endif
