#include "tools/dotgmp/census.h"

#include "tools/dotgmp/cli.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static struct tally *find_tally(struct census *census, const char *function, double low)
{
    for (size_t i = 0; i < census->tally_count; i++)
        if (strcmp(census->tallies[i].function, function) == 0 && census->tallies[i].low == low)
            return &census->tallies[i];
    census->tallies =
        allocated(reallocarray(census->tallies, census->tally_count + 1, sizeof(struct tally)));
    struct tally *tally = &census->tallies[census->tally_count++];
    *tally = (struct tally){.function = formatted("%s", function), .low = low};
    return tally;
}

static void read_row(struct census *census, const char *line)
{
    char function[64];
    double low = 0, high = 0, accelerated = 0, forwarded = 0;
    if (sscanf(line, "%63s %lf-%lf %lf %lf", function, &low, &high, &accelerated, &forwarded) != 5)
        return;
    struct tally *tally = find_tally(census, function, low);
    tally->high = high;
    tally->accelerated += accelerated;
    tally->forwarded += forwarded;
    census->accelerated += accelerated;
    census->calls += accelerated + forwarded;
}

static const char *field(const char *note, const char *key, const char *terminators)
{
    const char *start = strstr(note, key);
    start = start != NULL ? start + strlen(key) : "unknown";
    return formatted("%.*s", (int)strcspn(start, terminators), start);
}

static void read_note(struct census *census, const char *note)
{
    struct gmp_copy copy = {
        .version = field(note, " version=", " \n"),
        .build = field(note, " build=", " \n"),
        .reached = field(note, " reached=", " \n"),
        .problem = field(note, " problem=", " \n"),
        .path = field(note, " path=", "\n"),
    };
    for (size_t i = 0; i < census->copy_count; i++) {
        const struct gmp_copy *known = &census->copies[i];
        if (strcmp(known->path, copy.path) == 0 && strcmp(known->reached, copy.reached) == 0 &&
            strcmp(known->problem, copy.problem) == 0)
            return;
    }
    census->copies = allocated(reallocarray(census->copies, census->copy_count + 1, sizeof copy));
    census->copies[census->copy_count++] = copy;
}

static void read_report(struct census *census, FILE *report)
{
    static const char NOTE[] = "# gmp ";
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, report) > 0;) {
        if (strncmp(line, NOTE, strlen(NOTE)) == 0)
            read_note(census, line);
        else if (line[0] != '#')
            read_row(census, line);
    }
    free(line);
}

struct census census_take(char *const *command, const char *preload, struct input *input)
{
    /* The report has a name only through /proc, so nothing is left however we end. */
    int fd = memfd_create("dotgmp-stats", MFD_CLOEXEC);
    FILE *report = fd >= 0 ? fdopen(fd, "r") : NULL;
    const char *process = realpath("/proc/self", NULL);
    if (report == NULL || process == NULL)
        fail("cannot make a file for the counters: %m");
    struct trial trial = {
        .command = command,
        .environment = {formatted("LD_PRELOAD=%s", preload),
                        formatted("DOTGMP_STATS=%s/fd/%d", process, fd)},
        .input = input,
    };
    struct census census = {.outcome = trial_run(&trial)};
    read_report(&census, report);
    fclose(report);
    return census;
}
