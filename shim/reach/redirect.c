/* GMP's pages are never made writable. Each change is made in a fresh page, which becomes
 * executable and only then takes the old one's place. So GMP runs on after a refusal at any step.
 */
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
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE;
    void *memory = mmap(hint, bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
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

/* The pages that hold prologues. */
struct pages {
    uint8_t *address[FUNCTION_COUNT];
    size_t count;
};

/* Adds the page if it is new. */
static size_t page_number(struct pages *pages, const uint8_t *code)
{
    size_t number = 0;
    while (number < pages->count && pages->address[number] != page_of(code))
        number++;
    if (number == pages->count)
        pages->address[pages->count++] = page_of(code);
    return number;
}

/* Returns how many drafts took their pages' places, and unmaps the rest. */
static size_t swap_in(uint8_t *drafts, const struct pages *pages)
{
    size_t done = 0;
    if (make_executable(drafts, pages->count * PAGE_BYTES))
        while (done < pages->count &&
               mremap(drafts + done * PAGE_BYTES, PAGE_BYTES, PAGE_BYTES,
                      MREMAP_MAYMOVE | MREMAP_FIXED, pages->address[done]) != MAP_FAILED)
            done++;
    if (done < pages->count)
        munmap(drafts + done * PAGE_BYTES, (pages->count - done) * PAGE_BYTES);
    return done;
}

static bool install_jumps(struct copy *copy, const struct prologue *prologues)
{
    struct pages pages = {.count = 0};
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        if (prologues[f].start != NULL)
            page_number(&pages, prologues[f].start);
    uint8_t *drafts = map_writable(NULL, pages.count * PAGE_BYTES);
    if (drafts == NULL)
        return false;
    for (size_t i = 0; i < pages.count; i++)
        memcpy(drafts + i * PAGE_BYTES, pages.address[i], PAGE_BYTES);
    for (enum function f = 0; f < FUNCTION_COUNT; f++)
        if (prologues[f].start != NULL)
            stub_write_jumps(drafts + page_number(&pages, prologues[f].start) * PAGE_BYTES,
                             &prologues[f], stub_of(copy, f));
    size_t done = swap_in(drafts, &pages);
    if (done > 0)
        copy->reached |= BY_ENTRIES;
    return done == pages.count;
}

void redirect_entries(struct copy *copy)
{
    struct prologue prologues[FUNCTION_COUNT] = {0};
    uint8_t *near = choose_prologues(prologues, copy);
    if (near != NULL && !(install_stubs(copy, prologues, near) && install_jumps(copy, prologues)))
        copy->problem = PATCH_REFUSED;
}

void redirect_release(struct copy *copy)
{
    if (copy->stubs != NULL)
        munmap(copy->stubs, ALL_STUBS_BYTES);
    copy->stubs = NULL;
}
