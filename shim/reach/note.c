#include "shim/reach/means.h"

#include "shim/core/profile.h"
#include "shim/core/settings.h"
#include "shim/core/stats.h"

#include <stdio.h>
#include <string.h>

enum { FLAG_COUNT = 4, LIST_BYTES = 40, NOTE_BYTES = 1024 };

static const char *const build_words[FLAG_COUNT] = {"plain", "fat", "symbolic", "bundled"};
static const char *const means_words[FLAG_COUNT] = {"symbols", "bindings", "table", "entries"};
static const char *const problem_words[] = {
    [NO_PROBLEM] = "none",
    [NO_IFMA] = "no-ifma",
    [UNKNOWN_VERSION] = "unknown-version",
    [PATCH_FORBIDDEN] = "patch-forbidden",
    [PATCH_REFUSED] = "patch-refused",
    [UNKNOWN_ENTRY] = "unknown-entry",
    [IN_USE] = "in-use",
    [TOO_MANY_COPIES] = "too-many-copies",
    [OVERRIDDEN] = "overridden",
};

static const char *comma_list(char list[LIST_BYTES], unsigned flags, const char *const *words)
{
    int length = 0;
    for (unsigned bit = 0; bit < FLAG_COUNT; bit++)
        if (flags & (1U << bit))
            length += snprintf(list + length, (size_t)(LIST_BYTES - length), ",%s", words[bit]);
    return flags != 0 ? list + 1 : "none";
}

void copy_write_note(const struct copy *copy)
{
    if (settings.stats[0] == '\0' && !profile_is_on())
        return;
    char note[NOTE_BYTES];
    char build[LIST_BYTES];
    char reached[LIST_BYTES];
    snprintf(note, sizeof note - 1, "# %s version=%.*s build=%s reached=%s problem=%s path=%s",
             target.note, (int)strcspn(copy->version, " "), copy->version,
             comma_list(build, copy->build, build_words),
             comma_list(reached, copy->reached, means_words), problem_words[copy->problem],
             copy->object.path);
    size_t length = strcspn(note, "\n");
    note[length] = '\0';
    profile_note(note);
    note[length] = '\n';
    stats_write(note, length + 1);
}
