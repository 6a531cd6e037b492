/* libgmp.a is compiled for programs, and refers to the standard streams in a way that a shared
 * object cannot. These stand in for them when it is relinked as one. */
#include <stddef.h>

__attribute__((visibility("hidden"))) void *stdin = NULL, *stdout = NULL, *stderr = NULL;
