#include "tests/soak/trial.h"

#include "tests/soak/integer.h"
#include "tests/soak/random.h"

#include <assert.h>
#include <err.h>
#include <string.h>
#include <sys/mman.h>

enum { MAX_BUFFERS = 8, SLOT_LIMBS = 8 * MOST_LIMBS, GUARD_LIMBS = 16, PAGE_BYTES = 4096 };

struct range {
    limb *start;
    size_t limbs;
};

static _Thread_local struct slot {
    limb *memory, *saved;
    struct range watched; /* the buffer and its guard limbs */
} slots[MAX_BUFFERS];
static _Thread_local size_t slots_used;
static _Thread_local struct range ignored;

static limb *map_between_holes(void)
{
    size_t bytes = SLOT_LIMBS * sizeof(limb);
    char *map = mmap(NULL, bytes + (size_t)2 * PAGE_BYTES, PROT_NONE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (map == MAP_FAILED || mprotect(map + PAGE_BYTES, bytes, PROT_READ | PROT_WRITE) != 0)
        err(2, "cannot map a buffer");
    return (limb *)(map + PAGE_BYTES);
}

void trial_begin(void)
{
    slots_used = ignored.limbs = 0;
    integers_begin();
}

limb *buffer(size_t n)
{
    assert(slots_used < MAX_BUFFERS && n <= SLOT_LIMBS - 2 * GUARD_LIMBS);
    struct slot *slot = &slots[slots_used++];
    if (slot->memory == NULL) {
        slot->memory = map_between_holes();
        slot->saved = map_between_holes();
    }
    size_t gap = one_in(2) ? 0 : random_between(1, GUARD_LIMBS), limbs = gap + n + GUARD_LIMBS;
    bool at_start = one_in(2);
    slot->watched = (struct range){slot->memory + (at_start ? 0 : SLOT_LIMBS - limbs), limbs};
    for (size_t i = 0; i < limbs; i++)
        slot->watched.start[i] = random_limb();
    return slot->watched.start + (at_start ? gap : GUARD_LIMBS);
}

limb *operand(size_t n)
{
    limb *x = buffer(n);
    random_fill(x, n);
    return x;
}

limb *clobbered(limb *x, size_t n)
{
    ignored = (struct range){x, n};
    return x;
}

limb *scratch(size_t n)
{
    return clobbered(buffer(n), n);
}

static limb call_and_tidy(void *function, struct arguments arguments)
{
    limb returned = call_function(function, arguments);
    for (size_t i = 0; i < ignored.limbs; i++)
        ignored.start[i] = 0;
    return returned;
}

static void swap_with_saved(struct slot *slot)
{
    for (size_t i = 0; i < slot->watched.limbs; i++) {
        limb now = slot->watched.start[i];
        slot->watched.start[i] = slot->saved[i];
        slot->saved[i] = now;
    }
}

const char *trial_compare(void *ours, void *stock, struct arguments arguments, limb returned_bits)
{
    for (struct slot *s = slots; s < slots + slots_used; s++)
        memcpy(s->saved, s->watched.start, s->watched.limbs * sizeof(limb));
    integers_before_calls();
    limb our_return = call_and_tidy(ours, arguments);
    integers_after_call(true);
    for (struct slot *s = slots; s < slots + slots_used; s++)
        swap_with_saved(s);
    limb stock_return = call_and_tidy(stock, arguments);
    if (!integers_after_call(false))
        return "an integer differs from GMP's";
    for (struct slot *s = slots; s < slots + slots_used; s++)
        if (memcmp(s->saved, s->watched.start, s->watched.limbs * sizeof(limb)) != 0)
            return "memory differs from GMP's";
    return (our_return ^ stock_return) & returned_bits ? "the value returned differs from GMP's"
                                                       : NULL;
}
