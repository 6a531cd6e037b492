/* What a trial comes to, and the three ways to print it. */
#ifndef DOTGMP_TOOL_FINDINGS_H
#define DOTGMP_TOOL_FINDINGS_H

#include "tools/dotgmp/ab/differences.h"
#include "tools/dotgmp/ab/trial.h"
#include "tools/dotgmp/ab/warnings.h"
#include "tools/dotgmp/diagnosis.h"

enum verdict { IDENTICAL, SAME_SO_FAR, CHANGED, NOT_REPEATABLE, NOT_COMPARED };

enum verification { NOT_VERIFIED, ALL_MATCHED, MISMATCHED };

/* Sentences that do not apply are "", and numbers that are not known are NaN. */
struct findings {
    const struct trial *trial;
    enum verdict verdict;
    enum verification verification;
    const char *on_results, *on_verification, *advice;
    struct differences differences;
    struct warnings warnings;

    struct estimate speedup;
    bool has_gained;
    const char *on_speed, *on_progress, *on_limit;
    /* The speed-up if the interposed functions took no time, and if none of GMP did. */
    double limit, gmp_limit;
    struct cause cause; /* of there being no gain */
};

struct findings findings_of(const struct trial *trial);

void print_report(const struct findings *findings);
void print_markdown(const struct findings *findings);
void print_json(const struct findings *findings);
void print_json_failure(const char *message);

#endif
