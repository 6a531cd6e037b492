/* The runs of an A/B trial, and what each of them showed. */
#ifndef DOTGMP_TOOL_TRIAL_H
#define DOTGMP_TOOL_TRIAL_H

#include "tools/dotgmp/ab/estimate.h"
#include "tools/dotgmp/ab/load.h"
#include "tools/dotgmp/ab/results.h"
#include "tools/dotgmp/ab/timeline.h"
#include "tools/dotgmp/profile/profile.h"

struct side {
    struct job job;
    long runs, failures;
    struct sample seconds;  /* in a pair that was stopped, to get as far as the slower run did */
    struct sample progress; /* with --for, the calls that each run made */
    double peak_bytes;
    struct outcome shown; /* the first run that failed or differed, or else the first */
    double shown_output_bytes;
    bool shows_trouble;
    struct timeline timeline; /* of its last run */
};

struct trial {
    struct plan *plan;
    struct results results;
    struct side stock, dotgmp;
    struct sample speedup; /* one value for each pair of runs */
    long pairs, stopped_runs;
    bool left_helpers;
    struct load load;
    struct profile profile;
    /* The runs that only some trials need, or null. */
    struct profile *second_profile; /* if the first may have filled a cache */
    struct profile *verification;   /* when the results cannot vouch for the arithmetic */
};

/* After an interruption(), it holds the runs that had finished. */
void trial_run(struct trial *trial, struct plan *plan);

bool has_failed(const struct plan *plan, const struct outcome *outcome);

/* Counting slows a run too, so this is only a suspicion of a cache. */
bool first_run_was_slow(const struct trial *trial);

#endif
