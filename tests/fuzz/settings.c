/* libFuzzer on the parsers of the settings. The input is the value of every variable at once. */
#include "shim/core/settings.h"
#include "kernels/thresholds.h"
#include "shim/core/variables.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static const char *const VARIABLES[] = {
#define X(name, ...) "DOTGMP_" #name,
    DOTGMP_SETTINGS(X)
#undef X
};
enum { VARIABLE_COUNT = sizeof VARIABLES / sizeof VARIABLES[0] };

extern char **environ;

/* Whatever the input, the thresholds stay within their limits and the path is one we can use. */
static void check_settings(void)
{
#define X(name, standard, least, most)                                                             \
    assert(thresholds.name - (least) <= (size_t)(most) - (least));
    DOTGMP_THRESHOLDS(X)
#undef X
    assert(memchr(settings.stats, '\0', sizeof settings.stats) != NULL);
    assert(settings.stats[0] == '\0' || settings.stats[0] == '/' ||
           strcmp(settings.stats, STATS_TO_STDERR) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Not setenv(), which keeps every value. Exact allocations let ASan see a read past the end. */
    char *assignments[VARIABLE_COUNT], *environment[VARIABLE_COUNT + 1] = {NULL};
    for (size_t i = 0; i < VARIABLE_COUNT; i++) {
        environment[i] = assignments[i] = calloc(strlen(VARIABLES[i]) + size + 2, 1);
        memcpy(stpcpy(stpcpy(assignments[i], VARIABLES[i]), "="), data, size);
    }
    char **real_environment = environ;
    struct thresholds standard = thresholds;
    environ = environment;
    settings = (struct settings){0};
    settings_read();
    check_settings();
    environ = real_environment;
    thresholds = standard;
    for (size_t i = 0; i < VARIABLE_COUNT; i++)
        free(assignments[i]);
    return 0;
}
