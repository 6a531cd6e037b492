/* Output that leaves the host's streams, signals and errno alone. */
#ifndef DOTGMP_SHIM_CORE_MESSAGE_H
#define DOTGMP_SHIM_CORE_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>

/* Writes all of `text`, if it can. A closed pipe raises no SIGPIPE. */
void write_quietly(int fd, const char *text, size_t length);

/* Prints "dotgmp: <message>" as one line on standard error. */
__attribute__((format(printf, 1, 2))) void warn_user(const char *format, ...);

/* Whether to hold warnings back, since another of our libraries gives the same ones. */
void mute_warnings(bool muted);

#endif
