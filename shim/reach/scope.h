/* Where each call would have gone without us. The loader looks for a symbol in the program, then in
 * the libraries that are global, and then in those that came with the caller; under RTLD_DEEPBIND,
 * those last come first. Our exports catch all of these calls, so we must sort them out again. */
#ifndef DOTGMP_SHIM_REACH_SCOPE_H
#define DOTGMP_SHIM_REACH_SCOPE_H

#include "shim/reach/copy.h"

/* If the host has its own version of a function that a new copy would call, the copy's originals
 * come to include it, and we stand aside: a kernel would bypass it. */
void scope_apply_overrides(struct copy *copy);

/* Send a late object's calls to the copy that they belong to, and so to that copy's allocator. */
void scope_bind_copy(struct copy *copy);
void scope_bind_caller(const struct object *object, size_t load);

#endif
