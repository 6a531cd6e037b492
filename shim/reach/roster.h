/* The copies of GMP that are loaded, oldest first. The exported symbols lead to the first copy that
 * defines each, as they would without us. Use the roster only during a turn. */
#ifndef DOTGMP_SHIM_REACH_ROSTER_H
#define DOTGMP_SHIM_REACH_ROSTER_H

#include "shim/reach/copy.h"

enum { ROSTER_CAPACITY = 16 };

extern __attribute__((visibility("hidden"))) struct roster {
    size_t count;
    struct copy copies[ROSTER_CAPACITY];
} roster;

/* Returns the copy's place, or null if the roster is full. */
struct copy *roster_add(const struct copy *copy);

void roster_drop_unloaded(void);

bool roster_has(const struct object *object);

bool roster_defines(const char *symbol);

/* The copy that an object names as a dependency, or null. */
struct copy *roster_needed_by(const struct object *object);

/* Brings the exported link up to date with the roster. */
void roster_connect_exports(void);

/* Closes the exported link if it leads into the copy that is loaded at `base`. */
void roster_disconnect_exports(const void *base);

#endif
