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

/* Takes from the time in no function what was spent in GMP's code, and returns that. What was spent
 * in the library's code was on the way to or from the counters, and is put down to counting. */
static double take_other_gmp(struct sampler *sampler)
{
    struct code_shares code = perf_close(sampler->perf);
    double *seconds = sampler->seconds, forwarded = 0;
    for (size_t row = 0; row < PROFILE_FUNCTIONS; row++)
        forwarded += seconds[IN_FUNCTION + 2 * row];
    double marked = sampler->last_look - seconds[IN_HOST];
    double unmarked = (code.gmp + code.library) * sampler->running_seconds - marked;
    unmarked = fmin(fmax(unmarked, 0), seconds[IN_HOST]);
    double in_gmp = fmin(fmax(code.gmp * sampler->running_seconds - forwarded, 0), unmarked);
    seconds[IN_HOST] -= unmarked;
    seconds[IN_COUNTING] += unmarked - in_gmp;
    sampler->seconds_in_no_function = fmax(sampler->seconds_in_no_function - unmarked + in_gmp, 0);
    return in_gmp;
}

struct time_shares sampler_finish(struct sampler *sampler)
{
    free(sampler->blind_spots.suspects);
    double other_gmp = sampler->perf != NULL ? take_other_gmp(sampler) : NAN;
    const double *seconds = sampler->seconds;
    double whole = fmax(sampler->last_look - seconds[IN_COUNTING], 1e-9);
    struct time_shares shares = {
        .samples = sampler->samples,
        .other_gmp = other_gmp / whole,
        .outside = seconds[IN_HOST] / whole,
        .no_thread_in_function = sampler->seconds_in_no_function / whole,
    };
    for (size_t k = 0; k < 2 * (size_t)PROFILE_FUNCTIONS; k++)
        shares.function[k / 2][k % 2] = seconds[IN_FUNCTION + k] / whole;
    return shares;
}
