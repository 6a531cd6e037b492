/* The copies of the target that are loaded, oldest first. The exported symbols lead to the first
 * copy that defines each, as they would without us. It changes only at start-up and inside dlopen.
 */
#ifndef DOTGMP_SHIM_REACH_REGISTRY_H
#define DOTGMP_SHIM_REACH_REGISTRY_H

#include "shim/reach/copy.h"

enum { REGISTRY_CAPACITY = 16 };

extern __attribute__((visibility("hidden"))) struct registry {
    size_t count;
    struct copy copies[REGISTRY_CAPACITY];
} registry;

#define EACH_COPY(copy)                                                                            \
    struct copy *copy = registry.copies;                                                           \
    copy < registry.copies + registry.count;                                                       \
    copy++

/* Returns the copy's place, or null if the registry is full. */
struct copy *registry_add(const struct copy *copy);

void registry_drop_unloaded(void);

/* Null if the object is not a copy that we know. */
struct copy *registry_find(const struct object *object);

/* Pins the copies that are to be. That may run constructors, so it is the last step of a search. */
void registry_pin(void);

/* Brings the exported table up to date with the registry. */
void registry_connect_exports(void);

/* Closes the exported table if it leads into the copy that is loaded at `base`. */
void registry_disconnect_exports(const void *base);

#endif
