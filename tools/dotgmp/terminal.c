#include "tools/dotgmp/terminal.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { LABEL_COLUMNS = 10 };

const char *painted(enum tone tone, const char *text)
{
    if (tone == PLAIN || !takes_escapes(STDOUT_FILENO) || variable("NO_COLOR")[0] != '\0')
        return text;
    return formatted("\033[%dm%s\033[0m", tone, text);
}

/* How much of `text` goes on a line: whole words, and at least one. */
static size_t line_length(const char *text, size_t room)
{
    if (strlen(text) <= room)
        return strlen(text);
    const char *space = memrchr(text, ' ', room + 1);
    return space != NULL ? (size_t)(space - text) : strcspn(text, " ");
}

static void print_line(const char *label, const char *text)
{
    printf("%s%*s%s\n", label[0] != '\0' ? painted(BOLD, label) : "",
           LABEL_COLUMNS - (int)strlen(label), "", text);
}

void print_row(const char *label, enum tone tone, const char *format, ...)
{
    const char *text = FORMATTED_ARGUMENTS(format);
    for (; text[0] != '\0'; text += strspn(text, " "), label = "") {
        size_t length = line_length(text, (size_t)columns_of(STDOUT_FILENO) - LABEL_COLUMNS);
        print_line(label, painted(tone, printable(formatted("%.*s", (int)length, text))));
        text += length;
    }
}

void print_unwrapped_row(const char *label, const char *format, ...)
{
    print_line(label, FORMATTED_ARGUMENTS(format));
}

const char *shortened(const char *text, size_t most_bytes)
{
    size_t length = strnlen(text, most_bytes);
    while ((text[length] & 0xc0) == 0x80 && length > 0) /* inside a UTF-8 character */
        length--;
    return formatted("%.*s%s", (int)length, text, text[length] != '\0' ? "..." : "");
}

const char *printable(const char *text)
{
    char *copy = formatted("%s", text);
    for (char *c = copy; *c != '\0'; c++)
        if (iscntrl((unsigned char)*c))
            *c = ' ';
    return copy;
}

static const char *scaled(double value, const char *const *units)
{
    for (; value >= 999.5 && units[1] != NULL; units++)
        value /= 1000;
    return formatted("%.*f%s", value < 9.995 ? 2 : value < 99.95 ? 1 : 0, value, units[0]);
}

const char *in_seconds(double seconds)
{
    return scaled(1000 * seconds, (const char *[]){" ms", " s", NULL});
}

const char *in_clock_time(double seconds)
{
    long whole = (long)(seconds + 0.5), minutes = (whole + 30) / 60;
    if (whole < 60)
        return formatted("%ld s", whole);
    if (whole < 3600)
        return formatted("%ld min %ld s", whole / 60, whole % 60);
    return formatted("%ld h %ld min", minutes / 60, minutes % 60);
}

const char *in_bytes(double bytes)
{
    if (bytes < 1000)
        return formatted("%.0f byte%s", bytes, bytes == 1 ? "" : "s");
    return scaled(bytes / 1000, (const char *[]){" kB", " MB", " GB", " TB", NULL});
}

const char *in_thousands(double count)
{
    if (count < 10000)
        return formatted("%.0f", count);
    return scaled(count / 1000, (const char *[]){"k", "M", "G", "T", NULL});
}
