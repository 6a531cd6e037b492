#include "tools/dotgmp/job/patterns.h"

#include "tools/dotgmp/cli.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What POSIX spells otherwise, and would take for a letter: outside brackets, and inside them. */
static const char *const PERL_ESCAPES[][3] = {
    {"\\d", "[0-9]", "0-9"},
    {"\\D", "[^0-9]", "\\D"},
    {"\\s", "[[:space:]]", "[:space:]"},
    {"\\w", "[[:alnum:]_]", "[:alnum:]_"},
    {"\\t", "\t", "\t"},
    {"(?:", "(", "(?:"},
};

static const char *in_posix(const char *text)
{
    const char *posix = "";
    bool in_brackets = false;
    for (int length = 0; *text != '\0'; text += length) {
        length = text[0] == '\\' && text[1] != '\0' && !in_brackets ? 2 : 1;
        const char *piece = formatted("%.*s", length, text);
        for (size_t i = 0; i < COUNT_OF(PERL_ESCAPES); i++) {
            if (strncmp(text, PERL_ESCAPES[i][0], strlen(PERL_ESCAPES[i][0])) == 0) {
                length = (int)strlen(PERL_ESCAPES[i][0]);
                piece = PERL_ESCAPES[i][1 + in_brackets];
            }
        }
        in_brackets = text[0] == '[' || (in_brackets && text[0] != ']');
        posix = formatted("%s%s", posix, piece);
    }
    return posix;
}

void patterns_add(struct patterns *patterns, const char *text)
{
    static const char ANY_CASE[] = "(?i)";
    bool any_case = strncmp(text, ANY_CASE, strlen(ANY_CASE)) == 0;
    char *bare = formatted("%s", any_case ? text + strlen(ANY_CASE) : text);
    for (size_t end = strlen(bare); end > 0 && strchr("\r\n", bare[end - 1]) != NULL; end--)
        bare[end - 1] = '\0';
    const char *posix = in_posix(bare);
    if (posix[0] == '\0')
        fail_usage("--ignore has an empty pattern. To leave out every line, use '^'.");
    if (strpbrk(posix, "\r\n") != NULL)
        fail_usage("--ignore has a line break in its pattern. Repeat the option for each line.");

    regex_t *compiled = allocated(malloc(sizeof *compiled));
    int error = regcomp(compiled, posix, REG_EXTENDED | REG_NOSUB | (any_case ? REG_ICASE : 0));
    if (error != 0) {
        char reason[128];
        regerror(error, compiled, reason, sizeof reason);
        fail_usage("--ignore %s is not a regular expression, as for grep -E: %s. %s",
                   shell_word(text), reason,
                   posix[0] == '*' ? "It may match anywhere in a line, and needs no * in front."
                                   : "To mean a character itself, put \\ before it.");
    }
    APPEND(patterns->each, patterns->count, (struct pattern){text, compiled, false});
}

bool patterns_match(struct patterns *patterns, const char *line, size_t length)
{
    length -= length > 0 && line[length - 1] == '\n';
    length -= length > 0 && line[length - 1] == '\r';
    bool matches = false;
    for (size_t i = 0; i < patterns->count; i++) {
        struct pattern *pattern = &patterns->each[i];
        regmatch_t span = {.rm_eo = (regoff_t)length};
        if (!(matches && pattern->has_matched) &&
            regexec(pattern->compiled, line, 1, &span, REG_STARTEND) == 0)
            matches = pattern->has_matched = true;
    }
    return matches;
}
