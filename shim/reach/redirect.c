/* GMP's pages are never made writable. Each change is made in a fresh page, which becomes
 * executable and only then takes the old one's place. So a refusal at any step changes nothing. */
#include "shim/reach/copy.h"
#include "shim/reach/stub.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    ALL_STUBS_BYTES = FUNCTION_COUNT * STUB_BYTES,
    NEAR_BYTES = 1 << 30, /* half a jump's range, which leaves the rest for the copy's own size */
    SEARCH_STEP_BYTES = 1 << 24,
};

static uint8_t *map_writable(void *hint, size_t bytes)
{
    void *memory = mmap(hint, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

static bool make_executable(uint8_t *memory, size_t bytes)
{
    return mprotect(memory, bytes, PROT_READ | PROT_EXEC) == 0;
}

/* The system takes a hint only if the place is free, so try several, below and above by turns. */
static uint8_t *map_stubs_near(uint8_t *code)
{
    for (long step = 0; step < NEAR_BYTES / SEARCH_STEP_BYTES; step++) {
        long distance = (step % 2 == 0 ? step : -step) * SEARCH_STEP_BYTES;
        uint8_t *stubs = map_writable(page_of(code) + distance, ALL_STUBS_BYTES);
        if (stubs == NULL || labs(stubs - code) < NEAR_BYTES)
            return stubs;
        munmap(stubs, ALL_STUBS_BYTES);
    }
    return NULL;
}

static bool write_jumps(const struct prologue *prologue, const uint8_t *stub)
{
    uint8_t *page = page_of(prologue->start);
    uint8_t *draft = map_writable(NULL, PAGE_BYTES);
    if (draft == NULL)
        return false;
    memcpy(draft, page, PAGE_BYTES);
    stub_write_jumps(draft, prologue, stub);
    if (make_executable(draft, PAGE_BYTES) &&
        mremap(draft, PAGE_BYTES, PAGE_BYTES, MREMAP_MAYMOVE | MREMAP_FIXED, page) == page)
        return true;
    munmap(draft, PAGE_BYTES);
    return false;
}

/* Leaves empty the prologue of each function that is not to be redirected. Returns the start of
 * one that is, or null. */
static uint8_t *choose_prologues(struct prologue *prologues, struct copy *copy)
{
    uint8_t *chosen = NULL;
    for (enum function f = 0; f < FUNCTION_COUNT; f++) {
        struct prologue prologue;
        if (copy->table_slot[f] != NULL || !is_worth_reaching(copy, f))
            continue;
        if (prologue_find(&prologue, &copy->object, functions[f].symbol)) {
            prologues[f] = prologue;
            chosen = prologue.start;
        } else {
            copy->problem = UNKNOWN_ENTRY;
        }
    }
    return chosen;
}

static uint8_t *stub_of(const struct copy *copy, enum function function)
{
    return copy->stubs + (size_t)function * STUB_BYTES;
}

/* Afterwards the copy's originals avoid the entries, whether or not those come to be redirected. */
static bool install_stubs(struct copy *copy, const struct prologue *prologues, uint8_t *near)
{
    copy->stubs = map_stubs_near(near);
    if (copy->stubs == NULL)
        return false;
    struct gmp_originals gmp = copy->gmp;
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        if (prologues[f].start != NULL)
            gmp.function[f] = stub_write(stub_of(copy, f), &prologues[f], copy->link, f);
    if (!make_executable(copy->stubs, ALL_STUBS_BYTES)) {
        redirect_release(copy);
        return false;
    }
    copy->gmp = gmp;
    link_open(copy->link, &gmp);
    return true;
}

void redirect_entries(struct copy *copy)
{
    struct prologue prologues[FUNCTION_COUNT] = {0};
    uint8_t *near = choose_prologues(prologues, copy);
    if (near == NULL)
        return;
    bool allowed = install_stubs(copy, prologues, near);
    for (enum function f = 0; f < FUNCTION_COUNT && allowed; f++) {
        if (prologues[f].start == NULL)
            continue;
        allowed = write_jumps(&prologues[f], stub_of(copy, f));
        if (allowed)
            copy->reached |= BY_ENTRIES;
    }
    if (!allowed)
        copy->problem = PATCH_REFUSED;
}

void redirect_release(struct copy *copy)
{
    if (copy->stubs != NULL)
        munmap(copy->stubs, ALL_STUBS_BYTES);
    copy->stubs = NULL;
}
