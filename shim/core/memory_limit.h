/* How much memory the process may have. */
#ifndef DOTGMP_SHIM_CORE_MEMORY_LIMIT_H
#define DOTGMP_SHIM_CORE_MEMORY_LIMIT_H

#include <stdbool.h>
#include <stddef.h>

/* Reads `ulimit -v`, `ulimit -d` and the cgroups' limits, once. It only opens and reads files, as
 * the loader does, so it may be called wherever a library is being loaded. */
void memory_limit_read(void);

/* The least of them, in bytes, or SIZE_MAX. */
size_t memory_limit(void);

/* `ulimit -v` as it was read, or 0 if there was none. */
size_t known_mapping_limit(void);

/* Whether mappings count against a limit now, as under `ulimit -v` or a limited mlockall. It calls
 * only mmap and munmap. */
bool mappings_are_limited(void);

#endif
