/* How far a run had got at each moment, by its outermost GMP calls. Those are the same calls in the
 * same order whoever serves them, so two runs that were stopped can be compared. */
#ifndef DOTGMP_TOOL_TIMELINE_H
#define DOTGMP_TOOL_TIMELINE_H

#include "tools/dotgmp/profile/file.h"

struct timeline {
    const struct profile_file *file;
    struct milestone {
        double seconds, calls;
    } * milestones;
    size_t count;
    double calls; /* in the end */
};

/* Runs a job that has a limit, and that preloads the library. Starts the timeline afresh. */
struct outcome timeline_record(struct timeline *timeline, struct job job);

/* When the run had made so many calls, which it must have. */
double seconds_to_reach(const struct timeline *timeline, double calls);

#endif
