/* The copies of GMP that are loaded, oldest first. The exported symbols lead to the first copy that
 * defines each, as they would without us. It changes only at start-up and inside dlopen. */
#ifndef DOTGMP_SHIM_REACH_ROSTER_H
#define DOTGMP_SHIM_REACH_ROSTER_H

#include "shim/reach/copy.h"

enum { ROSTER_CAPACITY = 16 };

extern __attribute__((visibility("hidden"))) struct roster {
    size_t count;
    struct copy copies[ROSTER_CAPACITY];
} roster;

#define EACH_COPY(copy)                                                                            \
    struct copy *copy = roster.copies;                                                             \
    copy < roster.copies + roster.count;                                                           \
    copy++

/* Returns the copy's place, or null if the roster is full. */
struct copy *roster_add(const struct copy *copy);

void roster_drop_unloaded(void);

/* Null if the object is not a copy that we know. */
struct copy *roster_find(const struct object *object);

/* Pins the copies that are to be. That may run constructors, so it is the last step of a search. */
void roster_pin(void);

/* Brings the exported link up to date with the roster. */
void roster_connect_exports(void);

/* Closes the exported link if it leads into the copy that is loaded at `base`. */
void roster_disconnect_exports(const void *base);

#endif
