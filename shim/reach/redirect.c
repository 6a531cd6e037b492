#include "shim/reach/redirect.h"

#include "shim/reach/stub.h"

#include <string.h>
#include <sys/mman.h>

enum { ALL_STUBS_BYTES = MAX_FUNCTIONS * STUB_BYTES };

/* Which argument the table of functions gives as the size. EVERY_CALL if it gives a formula. */
static int size_argument(size_t function)
{
    const char *size = functions[function].size;
    const char *word = functions[function].arguments; /* "(r, a, n)" */
    int position = 0;
    for (const char *c = word; *c != '\0'; c++) {
        if (*c == '(' || *c == ' ') {
            word = c + 1;
        } else if (*c == ',' || *c == ')') {
            if ((size_t)(c - word) == strlen(size) && memcmp(word, size, (size_t)(c - word)) == 0)
                return position;
            position++;
        }
    }
    return EVERY_CALL;
}

/* A dispatch table that counts or verifies must see short calls too. */
static struct size_test size_test_of(const struct copy *copy, size_t function)
{
    size_t least = copy->dispatch->least_size[function];
    bool observed =
        copy->dispatch->slot[function].bypass == copy->dispatch->slot[function].observer;
    return (struct size_test){
        .argument = observed ? EVERY_CALL : size_argument(function),
        .least = least,
        .entry = (const void *)copy->dispatch->slot[function].entry,
    };
}

/* Leaves empty the prologue of each function that is not to be redirected. Returns the start of
 * one that is, or null. */
static uint8_t *choose_prologues(struct prologue *prologues, struct copy *copy)
{
    uint8_t *chosen = NULL;
    for (size_t f = 0; f < function_count; f++) {
        struct prologue prologue;
        if (copy->fat_slot[f] != NULL || !is_worth_reaching(copy, f))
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

static uint8_t *stub_of(const struct copy *copy, size_t function)
{
    return copy->stubs + (size_t)function * STUB_BYTES;
}

/* Afterwards the copy's originals avoid the entries, whether or not those come to be redirected. */
static bool install_stubs(struct copy *copy, const struct prologue *prologues, uint8_t *near)
{
    copy->stubs = stubs_map_near(near, ALL_STUBS_BYTES);
    if (copy->stubs == NULL)
        return false;
    struct originals originals = copy->originals;
    for (size_t f = 0; f < function_count; f++)
        if (prologues[f].start != NULL)
            originals.function[f] =
                (code_address)stub_write(stub_of(copy, f), &prologues[f], size_test_of(copy, f));
    if (!make_executable(copy->stubs, ALL_STUBS_BYTES)) {
        redirect_release(copy);
        return false;
    }
    copy->originals = originals;
    dispatch_open(copy->dispatch, &originals);
    return true;
}

static bool install_jumps(struct copy *copy, const struct prologue *prologues)
{
    struct patch patches[2 * MAX_FUNCTIONS];
    size_t count = 0;
    for (size_t f = 0; f < function_count; f++)
        if (prologues[f].start != NULL)
            count += stub_patches(patches + count, &prologues[f], stub_of(copy, f));
    enum patch_outcome outcome = patch_code(patches, count);
    if (outcome != PATCHED_NONE)
        copy->reached |= BY_ENTRIES;
    return outcome == PATCHED_ALL;
}

void redirect_entries(struct copy *copy)
{
    struct prologue prologues[MAX_FUNCTIONS] = {0};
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
