/* Jumps written over the entries of functions that a symbolic copy calls directly. */
#ifndef DOTGMP_SHIM_REACH_REDIRECT_H
#define DOTGMP_SHIM_REACH_REDIRECT_H

#include "shim/reach/copy.h"

void redirect_entries(struct copy *copy);

void redirect_release(struct copy *copy);

#endif
