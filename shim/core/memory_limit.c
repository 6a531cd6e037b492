#include "shim/core/memory_limit.h"

#include "kernels/limb.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { FILE_BYTES = 2048, PATH_BYTES = 512, NUMBER_BYTES = 24 };

static _Atomic size_t limit = SIZE_MAX, mapping_limit;

/* The text is empty if the file cannot be read. */
static const char *read_text(char *text, size_t bytes, const char *path)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = fd >= 0 ? read(fd, text, bytes - 1) : 0;
    if (fd >= 0)
        close(fd);
    text[length > 0 ? length : 0] = '\0';
    return text;
}

/* What follows a label, or nothing. */
static const char *after(const char *text, const char *label)
{
    const char *found = strstr(text, label);
    return found != NULL ? found + strlen(label) : "";
}

/* A word such as "max" or "unlimited" is no limit. */
static void lower_to(const char *number)
{
    number += strspn(number, " ");
    size_t digits = strspn(number, "0123456789"), bytes = 0;
    for (size_t i = 0; i < digits; i++)
        bytes = 10 * bytes + (size_t)(number[i] - '0');
    if (digits > 0)
        limit = min_size(limit, bytes);
}

/* Each ancestor's limit holds too. In a container, the mount's root may be the group itself. */
static void lower_to_cgroup(const char *mount, const char *group, const char *file)
{
    char path[PATH_BYTES], number[NUMBER_BYTES];
    for (int end = (int)strcspn(group, "\n"); group[0] == '/' && end >= 0; end--) {
        if (group[end] != '/' && group[end] != '\n')
            continue;
        snprintf(path, sizeof path, "%s%.*s/%s", mount, end, group, file);
        lower_to(read_text(number, sizeof number, path));
    }
}

void memory_limit_read(void)
{
    static bool done;
    if (done)
        return;
    done = true;
    char text[FILE_BYTES];
    read_text(text, sizeof text, "/proc/self/limits");
    lower_to(after(text, "Max address space"));
    mapping_limit = limit != SIZE_MAX ? limit : 0;
    lower_to(after(text, "Max data size"));
    read_text(text, sizeof text, "/proc/self/cgroup");
    lower_to_cgroup("/sys/fs/cgroup", after(text, "0::"), "memory.max");
    lower_to_cgroup("/sys/fs/cgroup/memory", after(text, ":memory:"), "memory.limit_in_bytes");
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
