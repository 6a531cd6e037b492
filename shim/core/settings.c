#include "shim/core/settings.h"

#include "kernels/thresholds.h"
#include "shim/core/families.h"
#include "shim/core/host.h"
#include "shim/core/message.h"
#include "shim/core/variables.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

struct settings settings;

/* Part of a value. Comparisons are by hand, so that the host's locale does not matter. */
struct text {
    const char *start;
    size_t length;
};

static const char SPACES[] = " \t\r\n";
static const char SEPARATORS[] = " \t\r\n,;:";

static struct text trimmed(const char *value)
{
    value += strspn(value, SPACES);
    size_t length = strlen(value);
    while (length > 0 && strchr(SPACES, value[length - 1]) != NULL)
        length--;
    return (struct text){value, length};
}

/* Takes the next word from *rest, skipping `separators` first. It is empty at the end. */
static struct text next_word(const char **rest, const char *separators)
{
    const char *start = *rest + strspn(*rest, separators);
    size_t length = strcspn(start, separators);
    *rest = start + length;
    return (struct text){start, length};
}

static int lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is(struct text text, const char *word)
{
    if (text.length != strlen(word))
        return false;
    for (size_t i = 0; i < text.length; i++)
        if (lower_case(text.start[i]) != lower_case(word[i]))
            return false;
    return true;
}

static bool is_on(struct text text)
{
    return is(text, "1") || is(text, "on") || is(text, "yes") || is(text, "true");
}

static bool is_off(struct text text)
{
    return is(text, "0") || is(text, "off") || is(text, "no") || is(text, "false");
}

static bool parse_switch(const char *value, void *target)
{
    struct text text = trimmed(value);
    if (!is_on(text) && !is_off(text))
        return false;
    *(bool *)target = is_on(text);
    return true;
}

static bool names_function(struct text word, size_t f)
{
    const char *public_name = functions[f].symbol + strlen(target.mangling);
    return is(word, functions[f].name) || is(word, public_name) || is(word, functions[f].symbol);
}

static bool parse_functions(const char *value, void *target)
{
    bool listed[MAX_FUNCTIONS] = {false};
    for (struct text word; (word = next_word(&value, SEPARATORS)).length > 0;) {
        bool known = is(word, "none") || is_off(word);
        for (const char *const *name = sibling_names; *name != NULL; name++)
            known |= is(word, *name);
        for (size_t f = 0; f < function_count; f++)
            if (is(word, "all") || is_on(word) || names_function(word, f))
                listed[f] = known = true;
        if (!known)
            return false;
    }
    memcpy(target, listed, sizeof listed);
    return true;
}

/* Children inherit the absolute name, so they report to the same file wherever they start. The
 * pointer is replaced in place, because shells read the array that main() was given. */
static void pass_on_stats_path(const char *path)
{
    static const char NAME[] = "DOTGMP_STATS";
    static char assignment[sizeof NAME + 1 + PATH_MAX];
    snprintf(assignment, sizeof assignment, "%s=%s", NAME, path);
    *host_variable(NAME) = assignment;
}

static bool parse_destination(const char *value, void *target)
{
    struct text text = trimmed(value);
    char *path = target;
    if (is_off(text))
        return true;
    if (is_on(text) || is(text, STATS_TO_STDERR)) {
        memcpy(path, STATS_TO_STDERR, sizeof STATS_TO_STDERR);
        return true;
    }
    bool relative = text.start[0] != '/';
    size_t used = 0;
    if (relative) {
        used = getcwd(path, PATH_MAX - 1) != NULL ? strlen(path) : PATH_MAX - 1;
        path[used++] = '/';
    }
    if (used + text.length >= PATH_MAX) {
        path[0] = '\0';
        return false;
    }
    memcpy(path + used, text.start, text.length);
    path[used + text.length] = '\0';
    if (relative)
        pass_on_stats_path(path);
    return true;
}

static bool parse_path(const char *value, void *target)
{
    if (value[0] == '/')
        *(const char **)target = value;
    return value[0] == '/';
}

static bool parse_size(struct text text, size_t least, size_t most, size_t *size)
{
    *size = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.start[i] < '0' || text.start[i] > '9' || *size > most)
            return false;
        *size = 10 * *size + (size_t)(text.start[i] - '0');
    }
    return text.length > 0 && least <= *size && *size <= most;
}

static bool parse_threads(const char *value, void *target)
{
    struct text text = trimmed(value);
    size_t threads = is(text, "auto") ? THREADS_AUTO : 0;
    if (threads == 0 && !is_off(text) && !parse_size(text, 0, MOST_THREADS, &threads))
        return false;
    *(size_t *)target = threads;
    return true;
}

static bool parse_threshold(struct text key, struct text number, struct thresholds *parsed)
{
#define X(name, standard, least, most)                                                             \
    if (is(key, #name))                                                                            \
        return parse_size(number, least, most, &parsed->name);
    DOTGMP_THRESHOLDS(X)
#undef X
    return false;
}

static bool parse_thresholds(const char *value, void *target)
{
    static const char PAIR_SEPARATORS[] = " \t\r\n,;:=";
    struct thresholds parsed = *(struct thresholds *)target;
    for (struct text key; (key = next_word(&value, PAIR_SEPARATORS)).length > 0;)
        if (!parse_threshold(key, next_word(&value, PAIR_SEPARATORS), &parsed))
            return false;
    *(struct thresholds *)target = parsed;
    return true;
}

static const struct {
    const char *variable;
    bool (*parse)(const char *value, void *target);
    void *target;
    const char *expected;
} options[] = {
#define X(name, ...) {"DOTGMP_" #name, __VA_ARGS__},
    DOTGMP_SETTINGS(X)
#undef X
};

/* Then malloc asks for them itself, so any sandbox that the host runs in allows it. */
static bool malloc_asks_for_huge_pages(void)
{
    const char *tunables = host_value("GLIBC_TUNABLES");
    return tunables != NULL && strstr(tunables, "glibc.malloc.hugetlb=1") != NULL;
}

void settings_read(void)
{
    fit_family(&thresholds, cpu_signature());
    settings.patch = true;
    settings.huge_pages = malloc_asks_for_huge_pages();
    for (size_t i = 0; i < sizeof options / sizeof options[0]; i++) {
        const char *value = host_value(options[i].variable);
        if (value == NULL || trimmed(value).length == 0)
            continue;
        if (!options[i].parse(value, options[i].target))
            warn_user("ignoring %s=%.200s: expected %s", options[i].variable, value,
                      options[i].expected);
    }
    enum cpu_level wanted = settings.scalar ? CPU_SCALAR : CPU_VECTOR;
    settings.level = cpu_level() >= wanted ? wanted : CPU_BASELINE;
}
