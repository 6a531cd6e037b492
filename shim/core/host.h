/* What we ask of the process that we are a guest in, by names that it cannot have taken. */
#ifndef DOTGMP_SHIM_CORE_HOST_H
#define DOTGMP_SHIM_CORE_HOST_H

#include <stdint.h>

/* The place in the environment of "NAME=value". Null if it is unset, or the program is set-uid. */
char **host_variable(const char *name);

/* Its value, or null. */
const char *host_value(const char *name);

/* A hash of `bits` bits for the thread that runs this. A fiber may move at any time, so it is only
 * a hint, and nothing is kept in thread-local storage. */
static inline unsigned thread_hash(unsigned bits)
{
    uint64_t self;
    __asm__("mov %%fs:0, %0" : "=r"(self));
    return (unsigned)(self * 0x9e3779b97f4a7c15 >> (64 - bits));
}

#endif
