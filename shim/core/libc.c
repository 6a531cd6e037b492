/* The library's own hidden copies of the libc functions that it calls.
 *
 * A host may define any ordinary name for itself, so we import only names that begin with an
 * underscore. These functions also leave errno alone, are no cancellation points, and are the same
 * on every release of glibc. One that fails returns minus the number of the error, or MAP_FAILED.
 */
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS

#include <emmintrin.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

/* glibc's own code, under its other names. The pointers keep the compiler from turning these calls
 * back into calls of the functions below. */
void *__memmove_chk(void *to, const void *from, size_t bytes, size_t room);
void *__memset_chk(void *to, int byte, size_t bytes, size_t room);
int __vsnprintf_chk(char *to, size_t bytes, int flag, size_t room, const char *format, va_list);
static __typeof__(__memmove_chk) *const volatile move = __memmove_chk;
static __typeof__(__memset_chk) *const volatile fill = __memset_chk;
static __typeof__(__vsnprintf_chk) *const volatile print = __vsnprintf_chk;

void *memcpy(void *to, const void *from, size_t bytes)
{
    return move(to, from, bytes, SIZE_MAX);
}

void *memmove(void *to, const void *from, size_t bytes)
{
    return move(to, from, bytes, SIZE_MAX);
}

void *memset(void *to, int byte, size_t bytes)
{
    return fill(to, byte, bytes, SIZE_MAX);
}

int vsnprintf(char *to, size_t bytes, const char *format, va_list arguments)
{
    return print(to, bytes, 0, SIZE_MAX, format, arguments);
}

int snprintf(char *to, size_t bytes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(to, bytes, format, arguments);
    va_end(arguments);
    return length;
}

int memcmp(const void *a, const void *b, size_t bytes)
{
    const uint8_t *x = a, *y = b;
    size_t i = 0;
    for (; i + sizeof(__m128i) <= bytes; i += sizeof(__m128i)) {
        __m128i same = _mm_cmpeq_epi8(_mm_loadu_si128((const void *)(x + i)),
                                      _mm_loadu_si128((const void *)(y + i)));
        if (_mm_movemask_epi8(same) != 0xffff)
            break;
    }
    while (i < bytes && x[i] == y[i])
        i++;
    return i < bytes ? x[i] - y[i] : 0;
}

int bcmp(const void *a, const void *b, size_t bytes) __attribute__((alias("memcmp")));

int strncmp(const char *a, const char *b, size_t most)
{
    size_t i = 0;
    while (i < most && a[i] == b[i] && a[i] != '\0')
        i++;
    return i < most ? (uint8_t)a[i] - (uint8_t)b[i] : 0;
}

int strcmp(const char *a, const char *b)
{
    return strncmp(a, b, SIZE_MAX);
}

char *strchr(const char *text, int c)
{
    while (*text != (char)c && *text != '\0')
        text++;
    return *text == (char)c ? (char *)text : NULL;
}

size_t strlen(const char *text)
{
    return (size_t)(strchr(text, '\0') - text);
}

size_t strspn(const char *text, const char *among)
{
    size_t length = 0;
    while (text[length] != '\0' && strchr(among, text[length]) != NULL)
        length++;
    return length;
}

size_t strcspn(const char *text, const char *among)
{
    size_t length = 0;
    while (strchr(among, text[length]) == NULL)
        length++;
    return length;
}

char *strstr(const char *text, const char *part)
{
    for (size_t length = strlen(part); strncmp(text, part, length) != 0; text++)
        if (*text == '\0')
            return NULL;
    return (char *)text;
}

static long system_call(long number, const long a[6])
{
    register long r10 __asm__("r10") = a[3], r8 __asm__("r8") = a[4], r9 __asm__("r9") = a[5];
    __asm__ volatile("syscall"
                     : "+a"(number)
                     : "D"(a[0]), "S"(a[1]), "d"(a[2]), "r"(r10), "r"(r8), "r"(r9)
                     : "rcx", "r11", "memory");
    return number;
}

#define SYSTEM(name, ...) system_call(SYS_##name, (const long[6]){__VA_ARGS__})

static void *mapping(long result)
{
    return result < 0 ? MAP_FAILED : (void *)result;
}

void *mmap(void *hint, size_t bytes, int protection, int flags, int fd, off_t offset)
{
    return mapping(SYSTEM(mmap, (long)hint, (long)bytes, protection, flags, fd, offset));
}

/* Only with MREMAP_FIXED. */
void *mremap(void *from, size_t bytes, size_t new_bytes, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    void *to = va_arg(rest, void *);
    va_end(rest);
    return mapping(SYSTEM(mremap, (long)from, (long)bytes, (long)new_bytes, flags, (long)to));
}

int munmap(void *memory, size_t bytes)
{
    return (int)SYSTEM(munmap, (long)memory, (long)bytes);
}

int mprotect(void *memory, size_t bytes, int protection)
{
    return (int)SYSTEM(mprotect, (long)memory, (long)bytes, protection);
}

int madvise(void *memory, size_t bytes, int advice)
{
    return (int)SYSTEM(madvise, (long)memory, (long)bytes, advice);
}

/* A new file gets the mode 0666. */
int open(const char *path, int flags, ...)
{
    return (int)SYSTEM(openat, AT_FDCWD, (long)path, flags, 0666);
}

/* Only for commands that take an int. */
int fcntl(int fd, int command, ...)
{
    va_list rest;
    va_start(rest, command);
    int argument = va_arg(rest, int);
    va_end(rest);
    return (int)SYSTEM(fcntl, fd, command, argument);
}

ssize_t read(int fd, void *to, size_t bytes)
{
    return SYSTEM(read, fd, (long)to, (long)bytes);
}

ssize_t write(int fd, const void *from, size_t bytes)
{
    return SYSTEM(write, fd, (long)from, (long)bytes);
}

int close(int fd)
{
    return (int)SYSTEM(close, fd);
}

int fstat(int fd, struct stat *status)
{
    return (int)SYSTEM(fstat, fd, (long)status);
}

char *getcwd(char *path, size_t bytes)
{
    return SYSTEM(getcwd, (long)path, (long)bytes) > 0 && path[0] == '/' ? path : NULL;
}

pid_t getpid(void)
{
    return (pid_t)SYSTEM(getpid, 0);
}

/* Only with four arguments of a word each. */
long syscall(long number, ...)
{
    long arguments[6] = {0};
    va_list rest;
    va_start(rest, number);
    for (size_t i = 0; i < 4; i++)
        arguments[i] = va_arg(rest, long);
    va_end(rest);
    return system_call(number, arguments);
}

void _exit(int status)
{
    for (;;)
        SYSTEM(exit_group, status);
}

/* The kernel's sets of signals are the first word of libc's. */
enum { SIGSET_BYTES = 8 };

int sigprocmask(int how, const sigset_t *set, sigset_t *old)
{
    return (int)SYSTEM(rt_sigprocmask, how, (long)set, (long)old, SIGSET_BYTES);
}

int sigpending(sigset_t *set)
{
    return (int)SYSTEM(rt_sigpending, (long)set, SIGSET_BYTES);
}

int sigtimedwait(const sigset_t *set, siginfo_t *info, const struct timespec *patience)
{
    return (int)SYSTEM(rt_sigtimedwait, (long)set, (long)info, (long)patience, SIGSET_BYTES);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
