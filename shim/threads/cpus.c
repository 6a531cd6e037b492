#include "shim/threads/cpus.h"

#include "kernels/limb.h"

#include <limits.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MOST_CPUS = 8192 };

struct mask {
    limb words[MOST_CPUS / LIMB_BITS];
};

/* Empty if the system will not say. */
static struct mask affinity_mask(void)
{
    struct mask mask = {{0}};
    syscall(SYS_sched_getaffinity, 0L, sizeof mask, &mask, 0L);
    return mask;
}

size_t cpus_in_affinity_mask(void)
{
    struct mask mask = affinity_mask();
    size_t count = 0;
    for (size_t cpu = 0; cpu < MOST_CPUS; cpu++)
        count += mask.words[cpu / LIMB_BITS] >> cpu % LIMB_BITS & 1;
    return count;
}

unsigned current_cpu(void)
{
    unsigned cpu = UINT_MAX;
    syscall(SYS_getcpu, &cpu, NULL, NULL, 0L);
    return cpu;
}

/* The kernel refuses an empty mask. */
void avoid_cpu(unsigned cpu)
{
    if (cpu >= MOST_CPUS || cpu != current_cpu())
        return;
    struct mask all = affinity_mask(), others = all;
    others.words[cpu / LIMB_BITS] &= ~((limb)1 << cpu % LIMB_BITS);
    if (syscall(SYS_sched_setaffinity, 0L, sizeof others, &others, 0L) == 0)
        syscall(SYS_sched_setaffinity, 0L, sizeof all, &all, 0L);
}
