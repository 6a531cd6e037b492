#include "shim/reach/patch.h"

#include "shim/reach/object.h"

#include <string.h>
#include <sys/mman.h>

struct patch patch_relative(uint8_t *site, const char *opcode, const void *address)
{
    struct patch patch = {.length = 0};
    patch.site = site;
    while (*opcode != '\0')
        patch.bytes[patch.length++] = (uint8_t)*opcode++;
    int32_t distance =
        (int32_t)((const uint8_t *)address - (site + patch.length + sizeof distance));
    memcpy(patch.bytes + patch.length, &distance, sizeof distance);
    patch.length += sizeof distance;
    return patch;
}

uint8_t *map_draft(void *hint, size_t bytes)
{
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE;
    void *memory = mmap(hint, bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

bool make_executable(uint8_t *draft, size_t bytes)
{
    return mprotect(draft, bytes, PROT_READ | PROT_EXEC) == 0;
}

/* The lowest page above `page` that has a patch, or null. */
static uint8_t *page_after(const uint8_t *page, const struct patch *patches, size_t count)
{
    uint8_t *next = NULL;
    for (size_t i = 0; i < count; i++) {
        uint8_t *other = page_of(patches[i].site);
        if ((uintptr_t)other > (uintptr_t)page && (next == NULL || other < next))
            next = other;
    }
    return next;
}

static void write_drafts(uint8_t *draft, const struct patch *patches, size_t count)
{
    for (uint8_t *page = NULL; (page = page_after(page, patches, count)); draft += PAGE_BYTES) {
        memcpy(draft, page, PAGE_BYTES);
        for (size_t i = 0; i < count; i++)
            if (page_of(patches[i].site) == page)
                memcpy(draft + (patches[i].site - page), patches[i].bytes, patches[i].length);
    }
}

/* Returns how many bytes of the drafts took their pages' places. */
static size_t swap_in(uint8_t *drafts, const struct patch *patches, size_t count)
{
    int flags = MREMAP_MAYMOVE | MREMAP_FIXED;
    size_t done = 0;
    for (uint8_t *page = NULL; (page = page_after(page, patches, count)); done += PAGE_BYTES)
        if (mremap(drafts + done, PAGE_BYTES, PAGE_BYTES, flags, page) == MAP_FAILED)
            break;
    return done;
}

enum patch_outcome patch_code(const struct patch *patches, size_t count)
{
    size_t bytes = 0;
    for (uint8_t *page = NULL; (page = page_after(page, patches, count));)
        bytes += PAGE_BYTES;
    uint8_t *drafts = map_draft(NULL, bytes);
    if (drafts == NULL)
        return PATCHED_NONE;
    write_drafts(drafts, patches, count);
    size_t done = make_executable(drafts, bytes) ? swap_in(drafts, patches, count) : 0;
    if (done == bytes)
        return PATCHED_ALL;
    munmap(drafts + done, bytes - done);
    return done > 0 ? PATCHED_SOME : PATCHED_NONE;
}
