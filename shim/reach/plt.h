/* Entries of the PLT that the loader has turned into direct jumps, which ignore their slots. */
#ifndef DOTGMP_SHIM_REACH_PLT_H
#define DOTGMP_SHIM_REACH_PLT_H

#include "shim/reach/object.h"

/* Makes the slot's entry, if it was rewritten, jump through the slot again. Other threads may be
 * calling it. False if that is refused or forbidden. */
bool plt_follow_slot(const struct object *object, void *const *slot);

#endif
