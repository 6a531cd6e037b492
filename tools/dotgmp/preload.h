/* Where the library is, and how LD_PRELOAD can name it. */
#ifndef DOTGMP_TOOL_PRELOAD_H
#define DOTGMP_TOOL_PRELOAD_H

#include <stdbool.h>

/* Absolute paths: this command's, its library's, and that of libdotssl.so beside it. */
const char *own_path(void);
const char *library_path(void);
const char *openssl_library_path(void);

/* By the name of a file that some process has mapped. Under --openssl, libcrypto counts as GMP. */
bool is_gmp_file(const char *path);
bool is_library_file(const char *path);

/* Values for LD_PRELOAD. Both keep the caller's other libraries, in front, where ASan must be. */
const char *preload_without_shim(void);
const char *preload_with_shim(void);

#define SYSTEM_GMP "libgmp.so.10"
#define SYSTEM_OPENSSL "libcrypto.so.3"

/* With a library last, a process of this command is like a program linked with it. */
const char *with_library(const char *preload, const char *library);
const char *with_system_gmp(const char *preload);

/* Whether the caller has preloaded the shim, in any way, into this very process. */
bool shim_is_loaded(void);

/* A line for the shell that turns the shim on. */
const char *enabling_line(void);

#endif
