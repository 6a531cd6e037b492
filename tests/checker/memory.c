/* Guarded memory, and the operands that fill it. */
#include "tests/checker/checker.h"

#include <string.h>
#include <sys/mman.h>

enum { PAGE = 4096, PAGE_LIMBS = PAGE / LIMB_BYTES, REGIONS = 128, CANARIES = 16 };
enum { AT_START, AT_END };
static const limb CANARY = 0xa5c3a5c3a5c3a5c3;

/* Between two unmapped pages. `used` is the part handed out. */
static struct region {
    limb *start, *used;
    size_t limbs, used_limbs;
} regions[REGIONS];

static size_t regions_used, operands_made;
static unsigned current_placement;

limb random_state = 20260101;

limb random_limb(void)
{
    random_state += 0x9e3779b97f4a7c15;
    double_limb mixed = (double_limb)random_state * (random_state ^ 0xd6e8feb86659fd93);
    return (limb)mixed ^ (limb)(mixed >> LIMB_BITS);
}

static void grow(struct region *region, size_t limbs)
{
    if (region->start != NULL)
        munmap(region->start - PAGE_LIMBS, (region->limbs + (size_t)2 * PAGE_LIMBS) * LIMB_BYTES);
    region->limbs = ceil_div(limbs, PAGE_LIMBS) * PAGE_LIMBS;
    size_t bytes = region->limbs * LIMB_BYTES;
    limb *all = mmap(NULL, bytes + (size_t)2 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    expect(all != MAP_FAILED, "out of memory");
    region->start = all + PAGE_LIMBS;
    expect(mprotect(region->start, bytes, PROT_READ | PROT_WRITE) == 0, "out of memory");
    madvise(region->start, bytes, MADV_HUGEPAGE);
}

/* Visits the canaries on both sides of what was handed out. */
static void for_canaries(const struct region *region, void (*visit)(limb *canary))
{
    limb *end = region->used + region->used_limbs;
    for (size_t i = 0; i < CANARIES; i++) {
        if (region->used - i > region->start)
            visit(region->used - i - 1);
        if (end + i < region->start + region->limbs)
            visit(end + i);
    }
}

static void set_canary(limb *canary)
{
    *canary = CANARY;
}

static void check_canary(limb *canary) /* NOLINT(readability-non-const-parameter): a visitor */
{
    expect(*canary == CANARY, "wrote out of bounds");
}

static limb *place(size_t n, unsigned placement)
{
    expect(regions_used < REGIONS, "too many buffers");
    struct region *region = &regions[regions_used++];
    if (region->limbs < n + (size_t)2 * CANARIES)
        grow(region, n + (size_t)2 * CANARIES);
    size_t offset = CANARIES + (placement + placement / 4 * regions_used) % 8;
    if (placement <= AT_END)
        offset = placement == AT_START ? 0 : region->limbs - n;
    region->used = region->start + offset;
    region->used_limbs = n;
    for_canaries(region, set_canary);
    return region->used;
}

limb *room_for(size_t n)
{
    return memset(place(n, current_placement), 0xdb, n * sizeof(limb));
}

void *scratch_of(size_t bytes)
{
    enum { MOST_SOILED = 1 << 16 };
    return memset(place(ceil_div(bytes, 64) * 8, AT_END), 0xff, min_size(bytes, MOST_SOILED));
}

limb *copy_of(const limb *x, size_t n)
{
    return memcpy(place(n, current_placement), x, n * sizeof(limb));
}

static void fill_with_runs(limb *x, size_t n)
{
    limb fill = -(random_limb() % 2);
    for (size_t i = 0; i < n; i++) {
        x[i] = fill;
        if (random_limb() % 4 == 0) {
            x[i] ^= LIMB_MAX << random_limb() % LIMB_BITS;
            fill = ~fill;
        }
    }
}

limb *operand(struct trial trial, size_t n)
{
    limb *x = place(n, current_placement);
    bool is_second = operands_made++ % 2 == 1;
    bool ones = trial.pattern == ALL_ONES || (trial.pattern == CASCADE && !is_second);
    memset(x, ones ? 0xff : 0, n * sizeof(limb));
    if (trial.pattern == RANDOM)
        for (size_t i = 0; i < n; i++)
            x[i] = random_limb();
    else if (trial.pattern == SPARSE)
        for (size_t i = 0; i < 3; i++)
            x[random_limb() % n] |= (limb)1 << random_limb() % LIMB_BITS;
    else if (trial.pattern == RUNS)
        fill_with_runs(x, n);
    else if (trial.pattern == BORROW && !is_second)
        x[n - 1] = (limb)1 << (LIMB_BITS - 1);
    else
        x[0] |= 1;
    return x;
}

void begin_trial(unsigned placement)
{
    current_placement = placement;
    regions_used = operands_made = 0;
}

void end_trial(void)
{
    for (size_t i = 0; i < regions_used; i++)
        for_canaries(&regions[i], check_canary);
}
