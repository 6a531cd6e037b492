/* Finding the copies of GMP in the process. */
#ifndef DOTGMP_SHIM_COPIES_H
#define DOTGMP_SHIM_COPIES_H

#include "shim/link.h"

/* Opens a link that was called while closed, so that it has an original for `function`. */
void copies_connect(struct link *link, enum function function);

#endif
