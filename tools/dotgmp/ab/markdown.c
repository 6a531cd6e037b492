/* The findings and the machine, as tables to paste into a bug report. */
#include "shim/core/cpu.h"
#include "tools/dotgmp/ab/findings.h"
#include "tools/dotgmp/profile/chart.h"
#include "tools/dotgmp/terminal.h"
#include "tools/dotgmp/wording.h"

#include <gnu/libc-version.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

static const char *escaped(const char *text, const char *special)
{
    text = printable(text);
    char *copy = allocated(calloc(2 * strlen(text) + 1, 1)), *end = copy;
    for (; *text != '\0'; *end++ = *text++)
        if (strchr(special, *text) != NULL)
            *end++ = '\\';
    return copy;
}

static const char *prose(const char *text)
{
    return escaped(text, "\\`*_[]<>|&~$");
}

/* A span ends at a row of backticks as long as the one that began it. */
static const char *code(const char *text)
{
    const char *fence = "`";
    while (strstr(text, fence) != NULL)
        fence = formatted("%s`", fence);
    const char *padding = strlen(fence) > 1 ? " " : "";
    return formatted("%s%s%s%s%s", fence, padding, escaped(text, "|"), padding, fence);
}

static void put_row(const char *label, const char *markdown)
{
    if (markdown[0] != '\0')
        printf("| %s | %s |\n", label, markdown);
}

static void put_side(const char *label, const struct side *side)
{
    if (side->seconds.count > 0)
        put_row(label,
                formatted("%s, peak memory %s", in_seconds(estimate_of(&side->seconds).value),
                          in_bytes(side->peak_bytes)));
}

static void put_findings(const struct findings *findings)
{
    const struct trial *trial = findings->trial;
    put_row("Command", code(shell_line(trial->plan->command)));
    put_row("Results", prose(findings->on_results));
    for (size_t i = 0; i < findings->differences.count; i++) {
        const struct difference *difference = &findings->differences.each[i];
        put_row("Difference",
                formatted(about_all("%s on stock GMP, %s %s"), code(difference->first),
                          code(difference->other),
                          difference->role == DOTGMP ? "with dotgmp" : "in another run on it"));
    }
    put_row("Verified", prose(findings->on_verification));
    put_side(stock_label(), &trial->stock);
    put_side("With dotgmp", &trial->dotgmp);
    put_row("Speed-up", prose(findings->on_speed));
    put_row("Progress", prose(findings->on_progress));
    put_row("At most", prose(findings->on_limit));
    put_row("Calls", formatted("%s of %s accelerated", in_thousands(trial->profile.accelerated),
                               in_thousands(trial->profile.calls)));
    if (findings->cause.name != NULL)
        put_row("Cause", prose(findings->cause.explanation));
    for (size_t i = 0; i < findings->warnings.count; i++)
        put_row("Warning", prose(findings->warnings.each[i]));
}

/* The rest of the file's first line that starts with `key`, without punctuation around it. */
static const char *value_in(const char *path, const char *key)
{
    const char *value = "unknown";
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return value;
    for (char line[256]; fgets(line, sizeof line, file) != NULL;) {
        if (strncmp(line, key, strlen(key)) == 0) {
            const char *start = line + strlen(key) + strspn(line + strlen(key), " \t:=\"");
            value = formatted("%.*s", (int)strcspn(start, "\"\n"), start);
            break;
        }
    }
    fclose(file);
    return value;
}

static void put_machine(const struct profile *profile)
{
    static const char CPU[] = "/proc/cpuinfo";
    const char *missing = cpu_lacks(CPU_VECTOR);
    put_row("CPU", prose(formatted("%s (family %s, model %s), %ld threads, %s%s",
                                   value_in(CPU, "model name"), value_in(CPU, "cpu family"),
                                   value_in(CPU, "model\t"), sysconf(_SC_NPROCESSORS_ONLN),
                                   missing != NULL ? "lacks " : "has ",
                                   missing != NULL ? missing : "AVX-512 IFMA")));
    struct utsname system;
    uname(&system);
    put_row("System",
            prose(formatted("%s, Linux %s, glibc %s", value_in("/etc/os-release", "PRETTY_NAME"),
                            system.release, gnu_get_libc_version())));
    put_row("dotgmp", DOTGMP_VERSION);
    for (size_t i = 0; i < profile->copy_count; i++) {
        const struct gmp_copy *copy = &profile->copies[i];
        put_row(copy->library,
                formatted("%s, %s, reached by %s: %s", prose(copy->version), prose(copy->build),
                          prose(copy->reached), code(copy->path)));
    }
    for (char **entry = environ; *entry != NULL; entry++)
        if (strncmp(*entry, "DOTGMP_", strlen("DOTGMP_")) == 0)
            put_row("Setting", code(*entry));
}

static void put_time(const struct profile *profile)
{
    if (profile->total_count == 0 || !was_sampled(profile))
        return;
    puts("\n| Function | Limbs | Calls | Time | Time accelerated |\n|---|---:|---:|---:|---:|");
    for (size_t i = 0; i < profile->total_count; i++) {
        const struct function_total *total = &profile->totals[i];
        printf("| %s | %s | %s | %.0f%% | %.0f%% |\n", code(total->function), sizes_of(total),
               in_thousands(total->calls), 100 * total->share, 100 * total->accelerated_share);
    }
    if (!isnan(profile->time.other_gmp))
        printf(about_all("| GMP's other functions | | | %.0f%% | |\n"),
               100 * profile->time.other_gmp);
    printf("| %s | | | %.0f%% | |\n", name_of_outside(&profile->time), 100 * profile->time.outside);
}

void print_markdown(const struct findings *findings)
{
    puts("| `dotgmp ab` | |\n|---|---|");
    put_findings(findings);
    put_machine(&findings->trial->profile);
    put_time(&findings->trial->profile);
}
