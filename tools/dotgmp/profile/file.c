#include "tools/dotgmp/profile/file.h"

#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/job/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static char *path;
static struct profile_file *mapping;
static bool holds_descriptor;

/* The space is taken now, since a store into a hole of a full file system would kill the job. */
static int create_in(const char *folder)
{
    char *absolute = realpath(folder, NULL);
    if (absolute == NULL)
        return -1;
    char *name = formatted("%s/dotgmp-profile-XXXXXX", absolute);
    free(absolute);
    int fd = mkostemp(name, O_CLOEXEC);
    if (fd < 0)
        return -1;
    int error = posix_fallocate(fd, 0, sizeof *mapping);
    if (error != 0) {
        unlink(name);
        close(fd);
        errno = error;
        return -1;
    }
    path = name;
    return fd;
}

struct profile_file *profile_file_open(struct job *job, bool wants_sizes)
{
    static bool closes_at_exit;
    if (!closes_at_exit)
        closes_at_exit = atexit(profile_file_close) == 0;
    signals_hold();

    const char *temporary = variable("TMPDIR")[0] != '\0' ? variable("TMPDIR") : "/tmp";
    int fd = create_in("/dev/shm");
    if (fd < 0 && (fd = create_in(temporary)) < 0)
        fail("cannot make a file for the counters, in /dev/shm or in %s: %m", temporary);
    mapping = mmap(NULL, sizeof *mapping, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (mapping == MAP_FAILED)
        fail("cannot map the counters in %s: %m", path);
    mapping->magic = PROFILE_MAGIC;
    mapping->wants_sizes = wants_sizes;

    holds_descriptor = fcntl(PROFILE_DESCRIPTOR, F_GETFD) < 0 && dup2(fd, PROFILE_DESCRIPTOR) >= 0;
    close(fd);
    job_set(job, formatted("DOTGMP_PROFILE=%s", path));
    return mapping;
}

void profile_file_close(void)
{
    if (path == NULL)
        return;
    unlink(path);
    free(path);
    path = NULL;
    munmap(mapping, sizeof *mapping);
    if (holds_descriptor)
        close(PROFILE_DESCRIPTOR);
}

const char *profile_file_path(void)
{
    return path;
}
