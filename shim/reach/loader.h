/* What the dynamic loader has loaded, and how we hear of loading and unloading.
 *
 * The start-up code of every object calls __gmon_start__ if anyone defines it. We do. That gives a
 * call from inside each dlopen, when its objects are relocated and none of their constructors has
 * run, and it spares us wrapping dlopen, which would break $ORIGIN. */
#ifndef DOTGMP_SHIM_REACH_LOADER_H
#define DOTGMP_SHIM_REACH_LOADER_H

#include "shim/reach/object.h"

/* The list of objects, oldest first. Positions count from 0, which is the program. */
struct listing {
    size_t count;
    size_t position; /* of the object that holds the address asked about */
};

struct listing loader_list(const void *address);

/* How many objects have ever been added. This does not walk the list. */
size_t loader_loads(void);

/* For use while the list cannot change. False if the object there has no symbols. */
bool loader_object(size_t position, struct object *object);

/* Visits each object from a position on, until `visit` returns true. Returns whether it did. It
 * holds a lock of the loader's meanwhile, which a child of fork would never get back. */
bool loader_visit(size_t from, bool (*visit)(const struct object *, const void *),
                  const void *context);

/* Leaves a mark in this instance of an object, so that it can be told from a later one at the same
 * address. Fails unless the object's start-up code calls `hook`. */
bool loader_mark(const struct object *object, void (*hook)(void));

bool loader_is_marked(const struct object *object);

/* Whether a marked object is still loaded. Reads nothing through `object`, in case it is not. */
bool loader_still_has(const struct object *object);

/* Has later objects call our hook even if the program defines its own, as under -pg. */
void loader_claim_hook(void);

/* The object's own hook, or null. */
void (*loader_hook(const struct object *object))(void);

/* Whether the object defines the hook, as each of our libraries does. */
bool loader_defines_hook(const struct object *object);

/* Has `callback` called with its base as the object is unloaded, and at exit. It may allocate. */
void loader_watch(const struct object *object, void (*callback)(void *));

/* Keeps the object loaded for good. It takes the loader's lock, and clears dlerror. */
void loader_pin(const struct object *object);

/* The first global definition of a name after our own, or null. Only for use inside dlopen. */
void *loader_next_global(const char *name);

/* Whether the process has never had a second thread. False if glibc is too old to say. */
bool loader_has_one_thread(void);

/* glibc's own function of this name, whatever the host defines. */
void *libc_function(const char *name);

#endif
