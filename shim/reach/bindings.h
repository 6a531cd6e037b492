/* The words through which an object calls the functions that we export. */
#ifndef DOTGMP_SHIM_REACH_BINDINGS_H
#define DOTGMP_SHIM_REACH_BINDINGS_H

#include "shim/reach/copy.h"

bool bindings_exist(const struct object *object);

/* Points them at the copy's entry points, or at its originals if it has none. False if refused. */
bool bindings_point_at(const struct object *object, const struct copy *copy);

/* Leaves alone the functions that an object ahead of us defines, since the loader prefers them. */
void bindings_respect(const struct object *object);

bool bindings_are_preempted(void);

#endif
