/* Reports for people: labelled rows, colour and units. */
#ifndef DOTGMP_TOOL_TERMINAL_H
#define DOTGMP_TOOL_TERMINAL_H

#include "tools/dotgmp/cli.h"

/* ANSI's numbers. */
enum tone { PLAIN = 0, BOLD = 1, BAD = 31, GOOD = 32, CAUTION = 33 };

/* `text`, coloured if standard output is a terminal and NO_COLOR allows. */
const char *painted(enum tone tone, const char *text);

/* A label and its text, which is wrapped to the screen. An empty text prints nothing. */
PRINTF_LIKE(3) void print_row(const char *label, enum tone tone, const char *format, ...);

/* The same on one line however long, for tables and for what is to be copied. */
PRINTF_LIKE(2) void print_unwrapped_row(const char *label, const char *format, ...);

/* With "..." in place of what does not fit. */
const char *shortened(const char *text, size_t most_bytes);

/* With control characters as spaces. */
const char *printable(const char *text);

/* With three digits: "1.25 s", "37.0 MB", "1.20M". */
const char *in_seconds(double seconds);
const char *in_bytes(double bytes);
const char *in_thousands(double count);

/* "7 s", "2 min 5 s", "3 h 20 min". */
const char *in_clock_time(double seconds);

#endif
