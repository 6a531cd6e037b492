#include "shim/threads/threads.h"

#include "shim/core/message.h"
#include "shim/core/settings.h"
#include "shim/core/system_files.h"
#include "shim/core/variables.h"
#include "shim/reach/loader.h"
#include "shim/threads/cpus.h"
#include "shim/threads/crew.h"

enum { NUMBERS_BYTES = 48 };

/* Rounded down, since a throttled helper would hold up the rest. */
static size_t whole_cpus(const char *quota, const char *period)
{
    if (limit_in(quota) == SIZE_MAX)
        return SIZE_MAX;
    return limit_in(quota) / max_size(limit_in(period), 1);
}

static size_t quota_of_version_2(const char *folder)
{
    char both[NUMBERS_BYTES];
    read_text(both, sizeof both, folder, "cpu.max");
    return whole_cpus(both, text_after(both, " "));
}

static size_t quota_of_version_1(const char *folder)
{
    char quota[NUMBERS_BYTES], period[NUMBERS_BYTES];
    return whole_cpus(read_text(quota, sizeof quota, folder, "cpu.cfs_quota_us"),
                      read_text(period, sizeof period, folder, "cpu.cfs_period_us"));
}

static size_t cpus_allowed(void)
{
    static const char *const LABELS[] = {":cpu:", ":cpu,cpuacct:", ":cpuacct,cpu:"};
    size_t cpus = min_size(cpus_in_affinity_mask(), MOST_THREADS);
    cpus = min_size(cpus, least_in_cgroups("/sys/fs/cgroup", "0::", quota_of_version_2));
    for (size_t i = 0; i < sizeof LABELS / sizeof LABELS[0]; i++)
        cpus =
            min_size(cpus, least_in_cgroups("/sys/fs/cgroup/cpu", LABELS[i], quota_of_version_1));
    return cpus;
}

void threads_start(void)
{
    static bool done;
    if (done || !vectors_allowed())
        return;
    done = true;
    size_t threads = settings.threads == THREADS_AUTO ? cpus_allowed() : settings.threads;
    if (threads > 1 && !crew_prepare(threads, libc_function))
        warn_user("ignoring DOTGMP_THREADS: before glibc 2.34, add libpthread.so.0 to LD_PRELOAD");
}
