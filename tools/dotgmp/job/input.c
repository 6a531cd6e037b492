#include "tools/dotgmp/job/input.h"

#include "tools/dotgmp/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char buffer[1 << 16];

/* It has no name, so nothing is left however we end. */
static int open_recording(void)
{
    const char *folder = variable("TMPDIR")[0] != '\0' ? variable("TMPDIR") : "/tmp";
    char *path = formatted("%s/dotgmp-XXXXXX", folder);
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd < 0)
        fail("cannot record the input in %s: %m", folder);
    unlink(path);
    return fd;
}

static int open_source(const char *path)
{
    /* Also what nohup leaves in place of a terminal, which cannot be read. */
    if (path == NULL && !isatty(STDIN_FILENO) &&
        (fcntl(STDIN_FILENO, F_GETFL) & O_ACCMODE) != O_WRONLY)
        return STDIN_FILENO;
    int fd = open(path != NULL ? path : "/dev/null", O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        fail("cannot read %s: %m", path != NULL ? shell_word(path) : "/dev/null");
    return fd;
}

struct input input_open(const char *path)
{
    int fd = open_source(path);
    struct stat source;
    if (fstat(fd, &source) != 0 || S_ISDIR(source.st_mode))
        fail("the input is not a file or a stream");
    off_t start = lseek(fd, 0, SEEK_CUR);
    struct stat null;
    bool is_null =
        stat("/dev/null", &null) == 0 && S_ISCHR(source.st_mode) && source.st_rdev == null.st_rdev;
    if (start >= 0 && (S_ISREG(source.st_mode) || is_null))
        return (struct input){.file = fd, .stream = -1, .start = start, .feed = -1};
    return (struct input){.file = open_recording(), .stream = fd, .is_recording = true, .feed = -1};
}

int input_begin_run(struct input *input)
{
    if (!input->is_recording) {
        lseek(input->file, input->start, SEEK_SET);
        return fcntl(input->file, F_DUPFD_CLOEXEC, 0);
    }
    int run_end = -1;
    open_pipe(&run_end, &input->feed);
    fcntl(input->feed, F_SETFL, O_NONBLOCK);
    input->fed = 0;
    return run_end;
}

static bool needs_more(const struct input *input)
{
    return input->feed >= 0 && input->fed == input->recorded && input->stream >= 0;
}

struct pollfd input_wanted(const struct input *input)
{
    if (needs_more(input))
        return (struct pollfd){.fd = input->stream, .events = POLLIN};
    return (struct pollfd){.fd = input->feed, .events = POLLOUT};
}

static void record(struct input *input)
{
    ssize_t length = read(input->stream, buffer, sizeof buffer);
    if (length < 0 && errno != EAGAIN)
        fail("cannot read the input: %m");
    if (length == 0)
        input->stream = -1;
    for (ssize_t done = 0, step = 0; done < length; done += step, input->recorded += step)
        if ((step = write(input->file, buffer + done, (size_t)(length - done))) < 0)
            fail("cannot record the input: %m");
}

static void feed(struct input *input)
{
    ssize_t length = pread(input->file, buffer, sizeof buffer, input->fed);
    if (length < 0)
        fail("cannot replay the input: %m");
    ssize_t written = write(input->feed, buffer, (size_t)length);
    if (written > 0)
        input->fed += written;
    else if (length == 0 || errno != EAGAIN)
        input_end_run(input);
}

void input_pump(struct input *input)
{
    if (needs_more(input))
        record(input);
    else
        feed(input);
}

void input_end_run(struct input *input)
{
    if (input->feed >= 0)
        close(input->feed);
    input->feed = -1;
}
