/* Where a run's time goes. Each thread of the job writes in the profile file which function it is
 * in, and we read that from outside, so the job gets no signal and nobody needs a privilege. */
#ifndef DOTGMP_TOOL_SAMPLER_H
#define DOTGMP_TOOL_SAMPLER_H

#include "tools/dotgmp/job/job.h"
#include "tools/dotgmp/profile/processes.h"

/* Shares of the wall-clock time, less what counting took. A moment is split evenly among the
 * threads that are running, and goes to the innermost interposed function of each. */
struct time_shares {
    long samples;
    double function[PROFILE_FUNCTIONS][2]; /* forwarded, accelerated */
    double other_gmp;                      /* NaN if it could not be told from `outside` */
    double outside;                        /* the program's own code, the kernel, and waiting */
    double no_thread_in_function;
};

struct sampler {
    struct profile_file *file;
    struct perf *perf;
    struct blind_spots blind_spots;
    long samples;
    int running_threads;
    double last_look, next_survey, next_inspection;
    double seconds[ACTIVITIES], running_seconds, seconds_in_no_function;
};

void sampler_start(struct sampler *sampler, struct job *job, struct profile_file *file);
struct time_shares sampler_finish(struct sampler *sampler);

#endif
