#include "shim/core/message.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void write_quietly(int fd, const char *text, size_t length)
{
    const unsigned long pipe_bit = 1UL << (SIGPIPE - 1);
    sigset_t pipe_signal = {{pipe_bit}}, host_mask, pending;
    sigprocmask(SIG_BLOCK, &pipe_signal, &host_mask);
    sigpending(&pending);

    while (length > 0) {
        ssize_t written = write(fd, text, length);
        if (written == -EINTR)
            continue;
        if (written == -EPIPE && (pending.__val[0] & pipe_bit) == 0)
            sigtimedwait(&pipe_signal, NULL, &(struct timespec){0});
        if (written <= 0)
            break;
        text += written;
        length -= (size_t)written;
    }

    sigprocmask(SIG_SETMASK, &host_mask, NULL);
}

static _Atomic bool is_muted;

void mute_warnings(bool muted)
{
    is_muted = muted;
}

void warn_user(const char *format, ...)
{
    if (is_muted)
        return;
    char line[512] = "dotgmp: ";
    size_t length = strlen(line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + length, sizeof line - length - 1, format, arguments);
    va_end(arguments);
    for (; line[length] != '\0'; length++)
        if (line[length] == '\n')
            line[length] = ' ';
    line[length++] = '\n';
    write_quietly(STDERR_FILENO, line, length);
}
