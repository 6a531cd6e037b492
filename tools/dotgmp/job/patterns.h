/* The patterns of --ignore: extended regular expressions, as for grep -E. */
#ifndef DOTGMP_TOOL_PATTERNS_H
#define DOTGMP_TOOL_PATTERNS_H

#include <regex.h>
#include <stdbool.h>
#include <stddef.h>

struct pattern {
    const char *text;
    regex_t *compiled;
    bool has_matched;
};

struct patterns {
    struct pattern *each;
    size_t count;
};

/* A bad pattern is a usage error. */
void patterns_add(struct patterns *patterns, const char *text);

/* Whether any matches in `line`, which may hold any bytes. Its line ending does not count. */
bool patterns_match(struct patterns *patterns, const char *line, size_t length);

#endif
