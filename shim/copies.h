/* Finding the copies of GMP in the process: at start-up, in each dlopen, and failing those, at the
 * first call. shim/reach/ holds the means of reaching what is found. */
#ifndef DOTGMP_SHIM_COPIES_H
#define DOTGMP_SHIM_COPIES_H

#include "shim/link.h"

/* Opens a link that was called while closed, so that it has an original for `function`.
 * If no copy defines the function, the process ends as it would for any undefined symbol. */
void copies_connect(struct link *link, enum function function);

#endif
