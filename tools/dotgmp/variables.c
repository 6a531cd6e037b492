#include "tools/dotgmp/variables.h"

#include "shim/core/variables.h"
#include "tools/dotgmp/cli.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

static const char PREFIX[] = "DOTGMP_";

static const char *const KNOWN[] = {
#define X(name, ...) "DOTGMP_" #name,
    DOTGMP_SETTINGS(X)
#undef X
        "DOTGMP_LIBRARY",
};

enum { MOST_NAME_BYTES = 64 };

/* Levenshtein's, with letter case ignored. */
static size_t edit_distance(const char *typed, const char *known)
{
    size_t length = strlen(known), row[MOST_NAME_BYTES + 1];
    for (size_t k = 0; k <= length; k++)
        row[k] = k;
    for (; *typed != '\0'; typed++) {
        size_t diagonal = row[0]++;
        for (size_t k = 1; k <= length; k++) {
            size_t replaced = diagonal + (toupper((unsigned char)*typed) != known[k - 1]);
            diagonal = row[k];
            row[k] = MIN(replaced, MIN(row[k], row[k - 1]) + 1);
        }
    }
    return row[length];
}

/* Letters left off or added at an end cost little, so that DOTGMP_CONST finds its long name. */
static size_t remoteness(const char *typed, const char *known)
{
    size_t a = strlen(typed), b = strlen(known), surplus = MAX(a, b) - MIN(a, b);
    return 4 * edit_distance(typed, known) - 3 * surplus;
}

static const char *nearest_setting(const char *name)
{
    const char *nearest = KNOWN[0];
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        if (remoteness(name, KNOWN[i]) < remoteness(name, nearest))
            nearest = KNOWN[i];
    return nearest;
}

struct messages {
    const char **each;
    size_t count;
};

/* `text` starts with the prefix. */
static void check_assignment(struct messages *messages, const char *text)
{
    int length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '-')
        length++;
    const char *name = formatted("%.*s", length, text), *nearest = nearest_setting(name);
    if (text[length] != '=' || strcmp(name, nearest) == 0)
        return;
    const char *message =
        formatted("%s is not a setting, and is ignored. Did you mean %s?", name, nearest);
    for (size_t i = 0; i < messages->count; i++)
        if (strcmp(messages->each[i], message) == 0)
            return;
    APPEND(messages->each, messages->count, message);
}

const char **unknown_variables(char *const *command)
{
    struct messages messages = {0};
    for (char **entry = environ; *entry != NULL; entry++)
        if (strncasecmp(*entry, PREFIX, strlen(PREFIX)) == 0)
            check_assignment(&messages, *entry);
    for (; *command != NULL; command++)
        for (const char *at = *command; (at = strstr(at, PREFIX)) != NULL; at++)
            if (at == *command || !(isalnum((unsigned char)at[-1]) || at[-1] == '_'))
                check_assignment(&messages, at);
    APPEND(messages.each, messages.count, NULL);
    return messages.each;
}
