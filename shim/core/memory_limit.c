#include "shim/core/memory_limit.h"

#include "kernels/limb.h"
#include "shim/core/system_files.h"

#include <sys/mman.h>

enum { NUMBER_BYTES = 24 };

static _Atomic size_t limit = SIZE_MAX, mapping_limit;

static size_t limit_of_version_2(const char *folder)
{
    char number[NUMBER_BYTES];
    return limit_in(read_text(number, sizeof number, folder, "memory.max"));
}

static size_t limit_of_version_1(const char *folder)
{
    char number[NUMBER_BYTES];
    return limit_in(read_text(number, sizeof number, folder, "memory.limit_in_bytes"));
}

void memory_limit_read(void)
{
    static bool done;
    if (done)
        return;
    done = true;
    char text[SYSTEM_FILE_BYTES];
    read_text(text, sizeof text, "/proc/self", "limits");
    size_t least = limit_in(text_after(text, "Max address space"));
    mapping_limit = least != SIZE_MAX ? least : 0;
    least = min_size(least, limit_in(text_after(text, "Max data size")));
    least = min_size(least, least_in_cgroups("/sys/fs/cgroup", "0::", limit_of_version_2));
    limit =
        min_size(least, least_in_cgroups("/sys/fs/cgroup/memory", ":memory:", limit_of_version_1));
}

size_t memory_limit(void)
{
    return limit;
}

size_t known_mapping_limit(void)
{
    return mapping_limit;
}

/* The probe is so large that it fails under any real limit, and so never takes a host's room. */
bool mappings_are_limited(void)
{
    const size_t bytes = (size_t)1 << 38;
    void *probe = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (probe != MAP_FAILED)
        munmap(probe, bytes);
    return probe == MAP_FAILED;
}
