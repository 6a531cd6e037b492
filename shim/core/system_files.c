#include "shim/core/system_files.h"

#include "kernels/limb.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { PATH_BYTES = 512 };

const char *read_text(char *text, size_t bytes, const char *folder, const char *file)
{
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/%s", folder, file);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = fd >= 0 ? read(fd, text, bytes - 1) : 0;
    if (fd >= 0)
        close(fd);
    text[length > 0 ? length : 0] = '\0';
    return text;
}

const char *text_after(const char *text, const char *label)
{
    const char *found = strstr(text, label);
    return found != NULL ? found + strlen(label) : "";
}

size_t limit_in(const char *text)
{
    text += strspn(text, " ");
    size_t digits = strspn(text, "0123456789"), number = 0;
    for (size_t i = 0; i < digits; i++)
        number = 10 * number + (size_t)(text[i] - '0');
    return digits > 0 ? number : SIZE_MAX;
}

/* In a container, the mount's root may be the group itself. */
size_t least_in_cgroups(const char *mount, const char *label, size_t (*limit)(const char *folder))
{
    char text[SYSTEM_FILE_BYTES], folder[PATH_BYTES];
    const char *group = text_after(read_text(text, sizeof text, "/proc/self", "cgroup"), label);
    size_t least = SIZE_MAX;
    for (int end = (int)strcspn(group, "\n"); group[0] == '/' && end >= 0; end--) {
        if (group[end] != '/' && group[end] != '\n')
            continue;
        snprintf(folder, sizeof folder, "%s%.*s", mount, end, group);
        least = min_size(least, limit(folder));
    }
    return least;
}
