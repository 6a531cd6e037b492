/* Changing loaded code. Its pages are never made writable. Each change is made in a draft of the
 * page, which becomes executable and only then takes the old one's place. So the code runs on after
 * a refusal at any step. */
#ifndef DOTGMP_SHIM_REACH_PATCH_H
#define DOTGMP_SHIM_REACH_PATCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* One instruction, which lies within one page. */
struct patch {
    uint8_t *site;
    uint8_t length;
    uint8_t bytes[7];
};

/* An opcode of up to three bytes, and then the distance to `address`. */
struct patch patch_relative(uint8_t *site, const char *opcode, const void *address);

enum patch_outcome { PATCHED_NONE, PATCHED_SOME, PATCHED_ALL };

/* The patches of one page take effect at once. `count` is at least 1. */
enum patch_outcome patch_code(const struct patch *patches, size_t count);

/* Writable memory, or null. */
uint8_t *map_draft(void *hint, size_t bytes);

bool make_executable(uint8_t *draft, size_t bytes);

#endif
