#include "tools/dotgmp/profile/sampler.h"

#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/profile/perf.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

static const double SAMPLE_SECONDS = 0.0005, SURVEY_SECONDS = 0.002, INSPECTION_SECONDS = 0.01;

/* Reading /proc takes longer for a larger job, and is given this share of a CPU at most. */
static const double PROC_SHARE = 0.05;

static double own_cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static void read_proc(struct sampler *sampler, double now)
{
    if (now >= sampler->next_survey) {
        double began = own_cpu_seconds();
        sampler->running_threads = survey_threads(sampler->file);
        sampler->next_survey = now + fmax(SURVEY_SECONDS, (own_cpu_seconds() - began) / PROC_SHARE);
    }
    if (now >= sampler->next_inspection) {
        double began = own_cpu_seconds();
        look_for_blind_spots(&sampler->blind_spots);
        sampler->next_inspection =
            now + fmax(INSPECTION_SECONDS, (own_cpu_seconds() - began) / PROC_SHARE);
    }
}

static void take_sample(struct sampler *sampler, double seconds)
{
    uint32_t activities[PROFILE_THREADS];
    int inside = 0;
    for (size_t i = 0; i < PROFILE_THREADS; i++) {
        uint32_t activity = sampler->file->threads[i].activity;
        if (activity != IN_HOST && activity < ACTIVITIES)
            activities[inside++] = activity;
    }
    double threads = fmax(fmax(inside, sampler->running_threads), 1);
    for (int i = 0; i < inside; i++)
        sampler->seconds[activities[i]] += seconds / threads;
    sampler->seconds[IN_HOST] += seconds * (threads - inside) / threads;
    sampler->seconds_in_no_function += inside == 0 ? seconds : 0;
    sampler->running_seconds += inside > 0 || sampler->running_threads > 0 ? seconds : 0;
    sampler->samples++;
}

static void look(void *context, double now)
{
    struct sampler *sampler = context;
    take_sample(sampler, now - sampler->last_look);
    sampler->last_look = now;
    read_proc(sampler, now);
    if (sampler->perf != NULL)
        perf_drain(sampler->perf);
}

void sampler_start(struct sampler *sampler, struct job *job, struct profile_file *file)
{
    *sampler = (struct sampler){.file = file, .perf = perf_open(), .running_threads = 1};
    job_observe(job, (struct observer){look, sampler, SAMPLE_SECONDS});
}

struct time_shares sampler_finish(struct sampler *sampler)
{
    free(sampler->blind_spots.suspects);
    const double *seconds = sampler->seconds;
    double whole = fmax(sampler->last_look - seconds[IN_COUNTING], 1e-9);
    struct time_shares shares = {
        .samples = sampler->samples,
        .other_gmp = NAN,
        .outside = seconds[IN_HOST] / whole,
        .no_thread_in_function = sampler->seconds_in_no_function / whole,
    };
    for (size_t k = 0; k < 2 * (size_t)PROFILE_FUNCTIONS; k++)
        shares.function[k / 2][k % 2] = seconds[IN_FUNCTION + k] / whole;
    if (sampler->perf != NULL) {
        double in_gmp = perf_close(sampler->perf) * sampler->running_seconds;
        double interposed = sampler->last_look - seconds[IN_HOST];
        shares.other_gmp = fmin(fmax(in_gmp - interposed, 0) / whole, shares.outside);
        shares.outside -= shares.other_gmp;
    }
    return shares;
}
