/* The findings, as one JSON object. docs/usage.md lists its fields. */
#include "tools/dotgmp/json.h"
#include "tools/dotgmp/ab/findings.h"
#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/job/signals.h"
#include "tools/dotgmp/preload.h"

#include <math.h>
#include <stdio.h>
#include <sys/wait.h>

static void put_differences(const struct findings *findings)
{
    json_begin("differences", '[');
    for (size_t i = 0; i < findings->differences.count; i++) {
        const struct difference *difference = &findings->differences.each[i];
        json_begin(NULL, '{');
        json_string("in", difference->result->name);
        json_string("first", difference->first);
        json_string("other", difference->other);
        json_string("other_side", difference->role == DOTGMP ? "dotgmp" : "stock");
        json_end('}');
    }
    json_end(']');
}

static void put_results(const struct findings *findings)
{
    const struct trial *trial = findings->trial;
    json_boolean("identical", findings->verdict == IDENTICAL);
    json_boolean("repeatable", find_result(&trial->results, varies) == NULL);
    json_string("verdict", findings->on_results);
    if (findings->verification == NOT_VERIFIED)
        json_string("verified", NULL);
    else
        json_boolean("verified", findings->verification == ALL_MATCHED);
    json_number("verified_calls",
                findings->verification == ALL_MATCHED ? trial->verification->accelerated : NAN);
    put_differences(findings);
}

static void put_speed(const struct findings *findings)
{
    struct estimate speedup = findings->speedup;
    json_number("speedup", speedup.value);
    json_number("speedup_low", speedup.low);
    json_number("speedup_high", speedup.high);
    json_boolean("measurable", speedup.low > 1 || speedup.high < 1);
    json_boolean("gained", findings->has_gained);
    json_number("speedup_limit", findings->limit);
    json_number("speedup_limit_all_gmp", findings->gmp_limit);
    json_number("runs", (double)findings->trial->pairs);
    json_boolean("stopped", findings->trial->stopped_runs > 0);
    json_boolean("interrupted", interruption() != 0);
}

static void put_side(const char *name, const struct side *side)
{
    int status = side->shown.status;
    int code = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    bool has_run = side->runs > 0;
    json_number(formatted("%s_seconds", name), estimate_of(&side->seconds).value);
    json_number(formatted("%s_peak_bytes", name), has_run ? side->peak_bytes : NAN);
    json_number(formatted("%s_output_bytes", name), has_run ? side->shown_output_bytes : NAN);
    json_number(formatted("%s_status", name),
                has_run && side->shown.ending == FINISHED ? (double)code : NAN);
    json_number(formatted("%s_progress", name), round(estimate_of(&side->progress).value));
}

static void put_calls(const struct profile *profile)
{
    json_number("accelerated_calls", profile->accelerated);
    json_number("forwarded_calls", profile->calls - profile->accelerated);
    json_begin("calls", '[');
    for (size_t i = 0; i < profile->bucket_count; i++) {
        const struct bucket *bucket = &profile->buckets[i];
        json_begin(NULL, '{');
        json_string("function", bucket->function);
        json_number("limbs_low", bucket->low);
        json_number("limbs_high", bucket->high);
        json_number("accelerated", bucket->accelerated);
        json_number("forwarded", bucket->forwarded);
        json_end('}');
    }
    json_end(']');
}

static void put_time(const struct profile *profile)
{
    bool is_known = was_sampled(profile);
    json_number("outside_share", is_known ? profile->time.outside : NAN);
    json_number("other_gmp_share", is_known ? profile->time.other_gmp : NAN);
    json_begin("time", '[');
    for (size_t i = 0; i < profile->total_count && is_known; i++) {
        json_begin(NULL, '{');
        json_string("function", profile->totals[i].function);
        json_number("share", profile->totals[i].share);
        json_number("accelerated_share", profile->totals[i].accelerated_share);
        json_end('}');
    }
    json_end(']');
}

void print_json(const struct findings *findings)
{
    const struct trial *trial = findings->trial;
    const char *enable = enabling_line();
    json_begin(NULL, '{');
    json_begin("command", '[');
    for (char *const *word = trial->plan->command; *word != NULL; word++)
        json_string(NULL, *word);
    json_end(']');
    put_results(findings);
    put_speed(findings);
    put_side("stock", &trial->stock);
    put_side("dotgmp", &trial->dotgmp);
    json_begin("warnings", '[');
    for (size_t i = 0; i < findings->warnings.count; i++)
        json_string(NULL, findings->warnings.each[i]);
    json_end(']');
    json_string("cause", findings->cause.name);
    json_string("explanation", findings->cause.explanation);
    json_string("advice", findings->cause.advice);
    json_string("enable", enable);
    put_time(&trial->profile);
    put_calls(&trial->profile);
    puts("}");
}

void print_json_failure(const char *message)
{
    json_begin(NULL, '{');
    json_string("error", message);
    json_boolean("identical", false);
    json_number("speedup", NAN);
    json_begin("warnings", '[');
    json_end(']');
    puts("}");
}
