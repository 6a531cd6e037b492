#include "tools/dotgmp/profile/profile.h"

#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/profile/file.h"
#include "tools/dotgmp/terminal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_SAMPLES = 20 };

/* A row has no upper limit, but by this size the scalar routes give most calls back to GMP. */
enum { SCALAR_MOST_LIMBS = 256 };

/* The job could have written anything in the file. */
#define TEXT_OF(array) formatted("%.*s", (int)sizeof(array), array)

static void read_function(struct profile *profile, const struct profile_function *row,
                          const double shares[2])
{
    struct function_total total = {.share = shares[0] + shares[1], .accelerated_share = shares[1]};
    bool suits_scalar = false;
    for (int k = 0; k < PROFILE_SIZE_CLASSES; k++) {
        double forwarded = (double)row->calls[k][0], accelerated = (double)row->calls[k][1];
        if (forwarded + accelerated == 0)
            continue;
        if (total.function == NULL) {
            total.function = printable(TEXT_OF(row->name));
            total.low = ldexp(1, k);
        }
        total.high = ldexp(2, k) - 1;
        suits_scalar |= row->scalar_from > 0 && total.high >= (double)row->scalar_from &&
                        total.high < SCALAR_MOST_LIMBS;
        total.calls += forwarded + accelerated;
        profile->accelerated += accelerated;
        APPEND(profile->buckets, profile->bucket_count,
               (struct bucket){total.function, ldexp(1, k), total.high, accelerated, forwarded});
    }
    profile->calls += total.calls;
    profile->scalar_would_help |= suits_scalar;
    profile->scalar_share += suits_scalar ? total.share : 0;
    if (total.function != NULL)
        APPEND(profile->totals, profile->total_count, total);
}

static int longest_first(const void *a, const void *b)
{
    const struct function_total *left = a, *right = b;
    double lead =
        left->share != right->share ? right->share - left->share : right->calls - left->calls;
    return (lead > 0) - (lead < 0);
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
        .library = strncmp(note, "# openssl", strlen("# openssl")) == 0 ? "OpenSSL" : "GMP",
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
    APPEND(profile->copies, profile->copy_count, copy);
}

static void read_file(struct profile *profile, const struct profile_file *file)
{
    for (size_t row = 0; row < PROFILE_FUNCTIONS; row++)
        read_function(profile, &file->functions[row], profile->time.function[row]);
    if (profile->total_count > 0)
        qsort(profile->totals, profile->total_count, sizeof *profile->totals, longest_first);
    for (size_t i = 0; i < PROFILE_NOTES; i++)
        if (file->notes[i].is_written)
            read_note(profile, TEXT_OF(file->notes[i].text));
    profile->was_mapped = file->was_mapped;
    profile->was_disabled = file->was_disabled;
    profile->was_scalar = file->was_scalar;
    profile->scalar_would_help &= file->scalar_would_pay;
    uint32_t row = file->mismatch - 1;
    if (row < PROFILE_FUNCTIONS)
        profile->mismatch = formatted("%s at %.0f limbs", TEXT_OF(file->functions[row].name),
                                      (double)file->mismatch_limbs);
}

struct profile profile_job(struct job job)
{
    struct profile_file *file = profile_file_open(&job, true);
    struct sampler sampler;
    sampler_start(&sampler, &job, file);
    struct profile profile = {.outcome = job_run(&job)};
    profile.time = sampler_finish(&sampler);
    read_file(&profile, file);
    profile_file_close();
    profile.blind_spot =
        profile.copy_count > 0 ? sampler.blind_spots.confirmed : sampler.blind_spots.glimpsed;
    return profile;
}

bool was_sampled(const struct profile *profile)
{
    return profile->time.samples >= LEAST_SAMPLES;
}
