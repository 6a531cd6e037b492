#include "tools/dotgmp/ab/timeline.h"

#include "tools/dotgmp/cli.h"

#include <math.h>
#include <stdlib.h>

enum { LOOKS = 2000 };

static const double LEAST_PERIOD = 0.001;

static void look(void *context, double seconds)
{
    struct timeline *timeline = context;
    double calls = 0;
    for (size_t i = 0; i < PROFILE_THREADS; i++)
        calls += (double)timeline->file->threads[i].outermost_calls;
    if (calls > timeline->calls) {
        APPEND(timeline->milestones, timeline->count, (struct milestone){seconds, calls});
        timeline->calls = calls;
    }
}

struct outcome timeline_record(struct timeline *timeline, struct job job)
{
    free(timeline->milestones);
    *timeline = (struct timeline){.file = profile_file_open(&job, false)};
    job_observe(&job, (struct observer){look, timeline, fmax(job.limit / LOOKS, LEAST_PERIOD)});
    struct outcome outcome = job_run(&job);
    profile_file_close();
    return outcome;
}

double seconds_to_reach(const struct timeline *timeline, double calls)
{
    size_t i = 0;
    while (timeline->milestones[i].calls < calls)
        i++;
    return timeline->milestones[i].seconds;
}
