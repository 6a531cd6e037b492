/* The small text files under /proc and /sys. These functions only open and read files, as the
 * loader does, so they may be called wherever a library is being loaded. */
#ifndef DOTGMP_SHIM_CORE_SYSTEM_FILES_H
#define DOTGMP_SHIM_CORE_SYSTEM_FILES_H

#include <stddef.h>

enum { SYSTEM_FILE_BYTES = 2048 };

/* Returns `text`, which is empty if the file cannot be read. */
const char *read_text(char *text, size_t bytes, const char *folder, const char *file);

/* What follows a label, or nothing. */
const char *text_after(const char *text, const char *label);

/* The number that the text starts with, or SIZE_MAX for a word such as "max" or "unlimited". */
size_t limit_in(const char *text);

/* The least of the limits that are found in the folders of our cgroup and its ancestors, or
 * SIZE_MAX. `label` precedes the group in /proc/self/cgroup. */
size_t least_in_cgroups(const char *mount, const char *label, size_t (*limit)(const char *folder));

#endif
