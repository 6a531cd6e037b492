#include "tools/dotgmp/cli.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { LEAST_COLUMNS = 30, USUAL_COLUMNS = 80 };

const struct subcommand *current_subcommand;
void (*on_failure)(const char *message);

bool takes_escapes(int fd)
{
    return isatty(fd) && strcmp(variable("TERM"), "dumb") != 0;
}

int columns_of(int fd)
{
    struct winsize size;
    bool is_narrow = ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_col >= LEAST_COLUMNS &&
                     size.ws_col < USUAL_COLUMNS;
    return is_narrow ? size.ws_col : USUAL_COLUMNS;
}

static bool progress_is_shown;

void progress(const char *format, ...)
{
    if (!takes_escapes(STDERR_FILENO))
        return;
    char *line = FORMATTED_ARGUMENTS(format);
    fprintf(stderr, "\r%.*s\033[K", columns_of(STDERR_FILENO) - 1, line);
    free(line);
    progress_is_shown = true;
}

void progress_clear(void)
{
    if (progress_is_shown)
        fputs("\r\033[K", stderr);
    progress_is_shown = false;
}

static void report_failure(const char *message)
{
    progress_clear();
    fprintf(stderr, "dotgmp: %s\n", message);
    if (on_failure != NULL)
        on_failure(message);
}

void fail(const char *format, ...)
{
    report_failure(FORMATTED_ARGUMENTS(format));
    exit(EXIT_TROUBLE);
}

void fail_usage(const char *format, ...)
{
    report_failure(FORMATTED_ARGUMENTS(format));
    if (current_subcommand != NULL)
        fprintf(stderr, "Try 'dotgmp %s --help'.\n", current_subcommand->name);
    else
        fputs("Try 'dotgmp --help'.\n", stderr);
    exit(EXIT_TROUBLE);
}

int flushed(int status)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        fail("cannot write to standard output: %m");
    return status;
}

void *allocated(void *memory)
{
    if (memory == NULL) {
        report_failure("out of memory");
        exit(EXIT_TROUBLE);
    }
    return memory;
}

char *formatted_list(const char *format, va_list arguments)
{
    char *text = NULL;
    return allocated(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *formatted(const char *format, ...)
{
    return FORMATTED_ARGUMENTS(format);
}

void *grown(void *array, size_t count, size_t element_bytes)
{
    bool is_full = (count & (count - 1)) == 0;
    return is_full ? allocated(reallocarray(array, count > 0 ? 2 * count : 1, element_bytes))
                   : array;
}

void open_pipe(int *read_end, int *write_end)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        fail("cannot make a pipe: %m");
    *read_end = ends[0];
    *write_end = ends[1];
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value != NULL ? value : "";
}

bool is_switched_on(const char *name)
{
    static const char *const ON[] = {"1", "on", "yes", "true"};
    char word[8] = "", surplus = 0;
    if (sscanf(variable(name), "%7s %c", word, &surplus) != 1)
        return false;
    for (size_t i = 0; i < COUNT_OF(ON); i++)
        if (strcasecmp(word, ON[i]) == 0)
            return true;
    return false;
}

static void write_shell_word(FILE *stream, const char *word)
{
    bool plain = word[0] != '\0';
    for (const char *c = word; *c != '\0'; c++)
        plain &= isalnum((unsigned char)*c) || strchr("%+,-./:=@_", *c) != NULL;
    if (plain) {
        fputs(word, stream);
        return;
    }
    fputc('\'', stream);
    for (const char *c = word; *c != '\0'; c++) {
        if (*c == '\'')
            fputs("'\\'", stream);
        fputc(*c, stream);
    }
    fputc('\'', stream);
}

const char *shell_line(char *const *words)
{
    char *line = NULL;
    size_t length = 0;
    FILE *stream = allocated(open_memstream(&line, &length));
    for (size_t i = 0; words[i] != NULL; i++) {
        fputs(i > 0 ? " " : "", stream);
        write_shell_word(stream, words[i]);
    }
    fclose(stream);
    return allocated(line);
}

const char *shell_word(const char *word)
{
    return shell_line((char *[]){(char *)word, NULL});
}
