#include "shim/core/stats.h"

#include "shim/core/message.h"
#include "shim/core/settings.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

extern const char *__progname;
int __xpg_strerror_r(int error, char *text, size_t bytes);

enum { LINE_BYTES = 96, SPARE_FD_FROM = 200 };

/* Shared with forked children, which often leave by _exit() and report nothing. Whoever exits
 * takes the counts made so far, so the reports of a family add up to its calls. */
static struct ledger {
    struct {
        _Atomic int64_t accelerated, forwarded;
    } calls[MAX_FUNCTIONS][SIZE_CLASSES];
} * ledger;

/* Standard error as it was at the start. Hosts close it on their way out, and reuse its number. */
static int spare_stderr = -1;
static struct stat stderr_identity;

static bool reports_to_stderr(void)
{
    return strcmp(settings.stats, STATS_TO_STDERR) == 0;
}

static bool is_first_stderr(int fd)
{
    struct stat now;
    return fstat(fd, &now) == 0 && now.st_dev == stderr_identity.st_dev &&
           now.st_ino == stderr_identity.st_ino;
}

static int open_report(void)
{
    return open(settings.stats, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY, 0666);
}

static void *map_zeros(size_t bytes, int sharing)
{
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

void stats_start(void)
{
    if (settings.stats[0] == '\0')
        return;
    if (reports_to_stderr()) {
        fstat(STDERR_FILENO, &stderr_identity);
        spare_stderr = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, SPARE_FD_FROM);
    } else {
        int fd = open_report();
        if (fd < 0) {
            char cause[LINE_BYTES];
            __xpg_strerror_r(-fd, cause, sizeof cause);
            warn_user("ignoring DOTGMP_STATS: cannot write to %.300s: %s", settings.stats, cause);
            settings.stats[0] = '\0';
            return;
        }
        close(fd);
    }
    ledger = map_zeros(sizeof *ledger, MAP_SHARED);
}

void stats_count(size_t function, size_t size, bool accelerated)
{
    if (ledger == NULL)
        return;
    if (accelerated)
        ledger->calls[function][size_class(size)].accelerated++;
    else
        ledger->calls[function][size_class(size)].forwarded++;
}

void stats_fell_back(size_t function, size_t size)
{
    if (ledger == NULL)
        return;
    ledger->calls[function][size_class(size)].accelerated--;
    ledger->calls[function][size_class(size)].forwarded++;
}

void stats_write(const char *text, size_t length)
{
    if (settings.stats[0] == '\0')
        return;
    if (!reports_to_stderr()) {
        int fd = open_report();
        if (fd >= 0) {
            write_quietly(fd, text, length);
            close(fd);
        }
    } else if (is_first_stderr(spare_stderr)) {
        write_quietly(spare_stderr, text, length);
    } else if (is_first_stderr(STDERR_FILENO)) {
        write_quietly(STDERR_FILENO, text, length);
    }
}

/* Takes one row's counts from the ledger. Returns the length of its line, or 0 if it is empty. */
static size_t take_row(char *line, size_t function, size_t k)
{
    long accelerated = atomic_exchange(&ledger->calls[function][k].accelerated, 0);
    long forwarded = atomic_exchange(&ledger->calls[function][k].forwarded, 0);
    if (accelerated == 0 && forwarded == 0)
        return 0;
    const char *name = functions[function].name;
    char sizes[48];
    snprintf(sizes, sizeof sizes, "%zu-%zu", (size_t)1 << k, ((size_t)2 << k) - 1);
    int length = snprintf(line, LINE_BYTES, "%-16s %*s %12ld %12ld\n", name,
                          33 - (int)max_size(strlen(name), 16), sizes, accelerated, forwarded);
    return min_size((size_t)length, LINE_BYTES - 1);
}

/* One write, so that the reports of several processes do not mix. */
__attribute__((destructor)) static void stats_report(void)
{
    static char report[(MAX_FUNCTIONS * SIZE_CLASSES + 2) * LINE_BYTES];
    if (ledger == NULL)
        return;
    size_t heading = (size_t)snprintf(
        report, (size_t)2 * LINE_BYTES, "# dotgmp: calls in %.40s (pid %d)\n%-16s %17s %12s %12s\n",
        __progname, getpid(), "# function", "limbs", "accelerated", "forwarded");
    size_t length = heading;
    for (size_t f = 0; f < function_count; f++)
        for (size_t k = 0; k < SIZE_CLASSES; k++)
            length += take_row(report + length, f, k);
    if (length > heading)
        stats_write(report, length);
}
