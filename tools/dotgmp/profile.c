#include "tools/dotgmp/profile.h"

#include "tools/dotgmp/cli.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static struct bucket *find_bucket(struct profile *profile, const char *function, double low)
{
    for (size_t i = 0; i < profile->bucket_count; i++)
        if (strcmp(profile->buckets[i].function, function) == 0 && profile->buckets[i].low == low)
            return &profile->buckets[i];
    profile->buckets =
        allocated(reallocarray(profile->buckets, profile->bucket_count + 1, sizeof(struct bucket)));
    struct bucket *bucket = &profile->buckets[profile->bucket_count++];
    *bucket = (struct bucket){.function = formatted("%s", function), .low = low};
    return bucket;
}

static void read_row(struct profile *profile, const char *line)
{
    char function[64];
    double low = 0, high = 0, accelerated = 0, forwarded = 0;
    if (sscanf(line, "%63s %lf-%lf %lf %lf", function, &low, &high, &accelerated, &forwarded) != 5)
        return;
    struct bucket *bucket = find_bucket(profile, function, low);
    bucket->high = high;
    bucket->accelerated += accelerated;
    bucket->forwarded += forwarded;
    profile->accelerated += accelerated;
    profile->calls += accelerated + forwarded;
}

static const char *field(const char *note, const char *key, const char *terminators)
{
    const char *start = strstr(note, key);
    start = start != NULL ? start + strlen(key) : "unknown";
    return formatted("%.*s", (int)strcspn(start, terminators), start);
}

static void read_note(struct profile *profile, const char *note)
{
    struct gmp_copy copy = {
        .version = field(note, " version=", " \n"),
        .build = field(note, " build=", " \n"),
        .reached = field(note, " reached=", " \n"),
        .problem = field(note, " problem=", " \n"),
        .path = field(note, " path=", "\n"),
    };
    for (size_t i = 0; i < profile->copy_count; i++) {
        const struct gmp_copy *known = &profile->copies[i];
        if (strcmp(known->path, copy.path) == 0 && strcmp(known->reached, copy.reached) == 0 &&
            strcmp(known->problem, copy.problem) == 0)
            return;
    }
    profile->copies =
        allocated(reallocarray(profile->copies, profile->copy_count + 1, sizeof copy));
    profile->copies[profile->copy_count++] = copy;
}

static void read_report(struct profile *profile, FILE *report)
{
    static const char NOTE[] = "# gmp ";
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, report) > 0;) {
        if (strncmp(line, NOTE, strlen(NOTE)) == 0)
            read_note(profile, line);
        else if (line[0] != '#')
            read_row(profile, line);
    }
    free(line);
}

struct profile profile_command(char *const *command, const char *preload, struct input *input)
{
    /* The report has a name only through /proc, so nothing is left however we end. */
    int fd = memfd_create("dotgmp-stats", MFD_CLOEXEC);
    FILE *report = fd >= 0 ? fdopen(fd, "r") : NULL;
    const char *process = realpath("/proc/self", NULL);
    if (report == NULL || process == NULL)
        fail("cannot make a file for the counters: %m");
    struct job job = {
        .command = command,
        .environment = {formatted("LD_PRELOAD=%s", preload),
                        formatted("DOTGMP_STATS=%s/fd/%d", process, fd)},
        .input = input,
    };
    struct profile profile = {.outcome = job_run(&job)};
    read_report(&profile, report);
    fclose(report);
    return profile;
}
