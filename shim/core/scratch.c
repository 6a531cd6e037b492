/* A busy arena's call is running, or is suspended by a signal handler or a scheduler of fibers, or
 * was left for good by a jump. So the call keeps a canary on its stack, and its arena is taken back
 * only once that has been overwritten. If that cannot be seen, the arena is lost, as GMP's own
 * temporary memory is after a jump.
 *
 * The order of the stores lets a handler, a jump or a fork come between any two. */
#include "shim/core/scratch.h"

#include "kernels/tasks.h"
#include "shim/core/host.h"
#include "shim/core/memory_limit.h"
#include "shim/core/settings.h"

#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>

enum {
    ARENAS = 1024,
    HINT_BITS = 10,
    PAGE = 4 << 10,
    HUGE_PAGE = 2 << 20,
    KEPT_BYTES = 128 << 20,
    KEPT_HEAD_BYTES =
        120 << 20, /* of a larger arena. A product of two million limbs uses no more */
    SMALL_ARENA_BYTES = 256 << 10,
    MAIN_STACK_BYTES = 64 << 20, /* Linux maps nothing else this close below the stack's top */
};

#define CANARY 0x5ca7c4ed0ddba115 /* any unlikely value */

extern void *__libc_stack_end;

static struct arena {
    _Alignas(64) _Atomic uint64_t ticket; /* odd while busy, and never the same twice */
    _Atomic uint64_t canary_ticket;       /* the call that `canary` belongs to */
    const volatile uint64_t *_Atomic canary;
    void *memory;
    _Atomic size_t bytes;
    _Atomic bool on_trial; /* whether it is kept is settled when its call ends */
} arenas[ARENAS];

/* Those past this count were never used. */
static _Atomic size_t arena_count;

#define EACH_ARENA(arena)                                                                          \
    struct arena *arena = arenas;                                                                  \
    arena < arenas + arena_count;                                                                  \
    arena++

/* The arena that each thread had last, which is warm in its caches. */
static _Atomic uint16_t hints[1 << HINT_BITS];

static bool try_claim(struct arena *arena, uint64_t ticket, struct scratch *scratch)
{
    uint64_t ours = (ticket + 1) | 1;
    if (!atomic_compare_exchange_strong(&arena->ticket, &ticket, ours))
        return false;
    scratch->arena = arena;
    scratch->canary = CANARY ^ ours;
    atomic_store_explicit(&arena->canary, &scratch->canary, memory_order_release);
    atomic_store_explicit(&arena->canary_ticket, ours, memory_order_release);
    return true;
}

static void unclaim(struct scratch *scratch)
{
    atomic_store_explicit(&scratch->arena->ticket, (scratch->canary ^ CANARY) + 1,
                          memory_order_release);
    scratch->canary = 0;
}

/* An arena keeps its size for as long as it keeps its ticket. */
static bool claim_if_idle(struct arena *arena, size_t least, size_t most, struct scratch *scratch)
{
    uint64_t ticket = arena->ticket;
    size_t bytes = arena->bytes;
    return ticket % 2 == 0 && least <= bytes && bytes <= most && try_claim(arena, ticket, scratch);
}

/* Another call's stack may be unmapped by now. The main stack never is, and nor is our own page. */
static bool is_surely_mapped(const volatile void *address, const struct scratch *ours)
{
    return (uintptr_t)__libc_stack_end - (uintptr_t)address < MAIN_STACK_BYTES ||
           (uintptr_t)address / PAGE == (uintptr_t)&ours->canary / PAGE;
}

static bool claim_if_abandoned(struct arena *arena, struct scratch *scratch)
{
    uint64_t ticket = arena->ticket;
    if (ticket % 2 == 0 || arena->canary_ticket != ticket)
        return false;
    const volatile uint64_t *canary = arena->canary;
    return is_surely_mapped(canary, scratch) && *canary != (CANARY ^ ticket) &&
           try_claim(arena, ticket, scratch);
}

static void unmap(struct arena *arena)
{
    size_t bytes = atomic_exchange(&arena->bytes, 0);
    if (bytes > 0)
        munmap(arena->memory, bytes);
}

static size_t mapped_bytes(void)
{
    size_t total = 0;
    for (EACH_ARENA(arena))
        total += arena->bytes;
    return total;
}

static size_t kept_bytes(const struct arena *arena)
{
    return arena->on_trial && arena->ticket % 2 == 1 ? 0 : arena->bytes;
}

/* Brings what is kept, with `extra` bytes more, within `most`. An idle arena goes at once, and a
 * busy one is put on trial. */
static void trim(size_t extra, size_t most)
{
    size_t total = extra;
    for (EACH_ARENA(arena)) {
        struct scratch idle;
        size_t bytes = kept_bytes(arena);
        if (bytes == 0 || total + bytes <= most) {
            total += bytes;
            continue;
        }
        arena->on_trial = true;
        if (claim_if_idle(arena, 1, SIZE_MAX, &idle)) {
            unmap(arena);
            unclaim(&idle);
        }
    }
}

/* Up by at most an eighth, or to whole huge pages, so that growing operands seldom map again. */
static size_t rounded(size_t bytes)
{
    size_t step = (size_t)1 << (bit_length(bytes) - 4);
    step = max_size(step, bytes > HUGE_PAGE ? HUGE_PAGE : 8 * PAGE);
    return ceil_div(bytes, step) * step;
}

/* Maps the pages that follow an arena, if they are free. */
static bool extend(struct arena *arena, size_t bytes)
{
    char *end = (char *)arena->memory + arena->bytes;
    size_t more = bytes - arena->bytes;
    void *tail = mmap(end, more, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (tail == end)
        arena->bytes = bytes;
    else if (tail != MAP_FAILED)
        munmap(tail, more);
    return tail == end;
}

/* An arena that will lose its tail is best placed far below the other mappings, where nothing else
 * takes the room. The kernel is free to ignore this. */
static void *place_for(const struct arena *arena, size_t bytes)
{
    uintptr_t distance = (uintptr_t)(arena - arenas + 8) << 35;
    return bytes > KEPT_BYTES ? (void *)(((uintptr_t)arenas - distance) & -(uintptr_t)HUGE_PAGE)
                              : NULL;
}

/* The pool stays within a quarter of the process's limit, since a cgroup kills, not refuses. */
static bool map(struct arena *arena, size_t bytes)
{
    bytes = rounded(bytes);
    size_t share = memory_limit() / 4;
    if (bytes > share)
        return false;
    arena->on_trial = true;
    if (bytes > SMALL_ARENA_BYTES)
        trim(bytes, min_size(share, KEPT_BYTES));
    if (arena->bytes < KEPT_HEAD_BYTES || !extend(arena, bytes)) {
        unmap(arena);
        arena->memory = mmap(place_for(arena, bytes), bytes, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        arena->bytes = arena->memory != MAP_FAILED ? bytes : 0;
    }
    if (arena->bytes == 0 || mapped_bytes() > share) {
        unmap(arena);
        trim(0, 0); /* the original will need the room */
        return false;
    }
    if (settings.huge_pages && bytes > HUGE_PAGE)
        madvise(arena->memory, bytes, MADV_HUGEPAGE);
    return true;
}

/* An idle arena that is large enough, or else any that can be made so. */
static bool claim_any(struct scratch *scratch, size_t bytes, struct arena *hinted)
{
    for (EACH_ARENA(arena)) {
        if (claim_if_abandoned(arena, scratch)) {
            if (arena->bytes > 0)
                memset(arena->memory, 0, SCRATCH_CACHE_BYTES); /* it may be half written */
            scratch_release(scratch);
        }
    }
    for (EACH_ARENA(arena))
        if (claim_if_idle(arena, bytes, SIZE_MAX, scratch))
            return true;
    if (arena_count > 0 && claim_if_idle(hinted, 0, SIZE_MAX, scratch))
        return true;
    for (size_t i = 0; i < ARENAS; i++) {
        size_t count = i;
        atomic_compare_exchange_strong(&arena_count, &count, i + 1);
        if (claim_if_idle(&arenas[i], 0, 0, scratch))
            return true;
    }
    return false;
}

static NOINLINE bool acquire_afresh(struct scratch *scratch, size_t bytes, _Atomic uint16_t *hint)
{
    scratch->canary = 0; /* an abandoned call may have had its own just here */
    if (!claim_any(scratch, bytes, &arenas[*hint]))
        return false;
    *hint = (uint16_t)(scratch->arena - arenas);
    if (scratch->arena->bytes >= bytes || map(scratch->arena, bytes))
        return true;
    unclaim(scratch);
    return false;
}

bool scratch_acquire(struct scratch *scratch, size_t bytes)
{
    bytes += SCRATCH_CACHE_BYTES;
    _Atomic uint16_t *hint = &hints[thread_hash(HINT_BITS)];
    if (!claim_if_idle(&arenas[*hint], bytes, SIZE_MAX, scratch) &&
        !acquire_afresh(scratch, bytes, hint))
        return false;
    scratch->cache = scratch->arena->memory;
    scratch->memory = (char *)scratch->cache + SCRATCH_CACHE_BYTES;
    return true;
}

/* A limit that the host set for itself is unknown to us. Then we keep little more than a small
 * arena for each call that has run beside another. */
static size_t most_kept(void)
{
    size_t little = (arena_count + 3) * SMALL_ARENA_BYTES;
    size_t most = min_size(KEPT_BYTES, memory_limit() / 8);
    if (mapped_bytes() > little && mappings_are_limited())
        most = min_size(most, max_size(little, known_mapping_limit() / 64));
    return most;
}

static void free_pages_of_tail(const void *tail, size_t index, UNUSED size_t worker)
{
    madvise((char *)tail + index * HUGE_PAGE, HUGE_PAGE, MADV_DONTNEED);
}

/* Left to munmap, freeing the pages would be most of what threads cannot share. */
static void cut_to_head(struct arena *arena)
{
    char *tail = (char *)arena->memory + KEPT_HEAD_BYTES;
    size_t bytes = arena->bytes - KEPT_HEAD_BYTES, workers = task_runner.workers;
    if (workers > 1)
        task_runner.run(&(struct tasks){free_pages_of_tail, tail, bytes / HUGE_PAGE, workers});
    arena->bytes = KEPT_HEAD_BYTES;
    munmap(tail, bytes);
}

/* The arena counts as kept before the others are counted, so of two calls that end together, at
 * least one sees the other's. The trimming may put it on trial again, and then it goes. */
static NOINLINE void keep_if_room(struct arena *arena)
{
    size_t most = most_kept();
    if (arena->bytes > most && most == KEPT_BYTES)
        cut_to_head(arena);
    if (arena->bytes <= most) {
        trim(arena->bytes, most);
        arena->on_trial = false;
        trim(0, most);
    }
    if (arena->on_trial)
        unmap(arena);
}

void scratch_release(struct scratch *scratch)
{
    if (UNLIKELY(scratch->arena->on_trial))
        keep_if_room(scratch->arena);
    unclaim(scratch);
}
