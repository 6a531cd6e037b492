#include "tools/dotgmp/ab/findings.h"

#include "tools/dotgmp/job/signals.h"
#include "tools/dotgmp/terminal.h"
#include "tools/dotgmp/wording.h"

#include <math.h>
#include <sys/wait.h>

/* One pair has no interval, and shows a gain only if it is well beyond ordinary noise. */
static const double CLEAR_GAIN = 1.25;

/* A share of the time that fewer samples than this fell in gives no limit. */
enum { LEAST_LIMIT_SAMPLES = 3 };

static void judge_verification(struct findings *findings)
{
    const struct trial *trial = findings->trial;
    const struct profile *run =
        trial->profile.mismatch != NULL ? &trial->profile : trial->verification;
    if (run == NULL) {
        findings->on_verification = "";
    } else if (run->mismatch != NULL) {
        findings->verification = MISMATCHED;
        findings->on_verification = formatted(about_all("NO: %s differs from GMP"), run->mismatch);
    } else if (run->outcome.ending == INTERRUPTED) {
        findings->on_verification = "not known: the run in verify mode was interrupted";
    } else if (!run->was_mapped || run->blind_spot == FILE_NOT_MAPPED) {
        findings->on_verification = "not known: part of the job could not reach the counters";
    } else if (has_failed(trial->plan, &run->outcome) &&
               (trial->stock.failures == 0 || WIFSIGNALED(run->outcome.status))) {
        findings->on_verification = formatted("not known: the run in verify mode ended with %s",
                                              describe_status(run->outcome.status));
    } else if (run->accelerated == 0 && trial->profile.accelerated > 0) {
        findings->on_verification = "not known: the run in verify mode made none of the first "
                                    "run's accelerated calls";
    } else {
        findings->verification = ALL_MATCHED;
        findings->on_verification =
            run->accelerated == 0
                ? about_all("no call was accelerated, so all the arithmetic was GMP's own")
                : formatted(
                      about_all("all %s accelerated calls matched GMP, in one run in verify mode"),
                      in_thousands(run->accelerated));
    }
}

static bool is_always_changed(const struct result *result)
{
    return is_changed(result) && result->same[DOTGMP] == 0;
}

static enum verdict verdict_of(const struct findings *findings)
{
    const struct trial *trial = findings->trial;
    bool is_random = find_result(&trial->results, varies) != NULL;
    /* A job that is random anyway may have had a rare outcome, such as a lucky curve. */
    bool may_be_chance = is_random && findings->verification == ALL_MATCHED &&
                         find_result(&trial->results, is_always_changed) == NULL &&
                         !WIFSIGNALED(trial->dotgmp.shown.status);
    if (findings->verification == MISMATCHED ||
        (find_result(&trial->results, is_changed) != NULL && !may_be_chance))
        return CHANGED;
    if (is_random)
        return NOT_REPEATABLE;
    if (trial->pairs == 0)
        return NOT_COMPARED;
    return trial->stopped_runs > 0 ? SAME_SO_FAR : IDENTICAL;
}

static const char *describe_change(const struct trial *trial)
{
    const struct result *result = find_result(&trial->results, is_changed);
    if (result == NULL)
        return about_all("DIFFERENT arithmetic: a call gave another result than GMP's");
    if (result == &trial->results.each[STATUS_RESULT])
        return formatted(about_all("DIFFERENT: %s on stock GMP, %s with dotgmp"),
                         result->reference->head, result->other[DOTGMP]->head);
    if (result != &trial->results.each[OUTPUT_RESULT])
        return formatted("DIFFERENT file: %s", result->name);
    return formatted(about_all("DIFFERENT output: %s on stock GMP, %s with dotgmp"),
                     in_bytes((double)result->reference->bytes),
                     in_bytes((double)result->other[DOTGMP]->bytes));
}

/* A list of the files that every run wrote alike. */
static const char *identical_files(const struct results *results)
{
    const char *list = "";
    for (size_t i = FIRST_FILE_RESULT; i < results->count; i++) {
        const struct result *file = &results->each[i];
        if (file->same[DOTGMP] > 0 && file->times_stale == 0 && file->times_written > 0 &&
            file->different[STOCK] + file->different[DOTGMP] == 0)
            list = formatted("%s%s%s", list, list[0] != '\0' ? ", " : "", file->name);
    }
    return list;
}

static const char *describe_results(const struct trial *trial, enum verdict verdict)
{
    const struct capture *output = trial->results.each[OUTPUT_RESULT].reference;
    const char *files = identical_files(&trial->results);
    switch (verdict) {
    case CHANGED:
        return describe_change(trial);
    case NOT_REPEATABLE:
        return formatted(
            about_all("not repeatable: %s changes from run to run, on stock GMP too%s%s"),
            find_result(&trial->results, varies)->name, files[0] != '\0' ? "; identical: " : "",
            files);
    case NOT_COMPARED:
        return "not compared: interrupted before both sides had finished a run";
    case SAME_SO_FAR:
        return "no difference in the output, as far as the runs got before they were stopped";
    default:
        return formatted("identical: %s%s%s of output%s and %s", files,
                         files[0] != '\0' ? ", " : "", in_bytes((double)output->digest.bytes),
                         output->digest.bytes < output->bytes ? " (less ignored lines)" : "",
                         describe_status(trial->stock.shown.status));
    }
}

static const char *advice_on_results(const struct findings *findings)
{
    const struct trial *trial = findings->trial;
    if (findings->verdict == NOT_REPEATABLE)
        return "To compare the rest, leave such lines out with --ignore PATTERN, fix the random "
               "seed, or reset the job's files with --prepare.";
    if (findings->verification == MISMATCHED)
        return "Do not use this build of dotgmp, and please report it, with --markdown. To stop at "
               "the faulty call, use dotgmp run --verify.";
    if (findings->verdict == CHANGED && interruption() != 0)
        return about_all(
            "The trial was interrupted, so stock GMP may not repeat its own results either.");
    if (findings->verdict == CHANGED && trial->profile.accelerated == 0)
        return "No accelerated call was counted. Does the command look at its own environment?";
    if (findings->verdict == CHANGED && findings->verification == ALL_MATCHED)
        return "If the difference is a timing, leave it out with --ignore PATTERN.";
    if (findings->verdict == CHANGED)
        return "To find a faulty call, use dotgmp run --verify.";
    if (findings->verdict == IDENTICAL && trial->stock.failures > 0)
        return "The command failed, with and without dotgmp.";
    if (findings->verdict == IDENTICAL && trial->stock.shown_output_bytes == 0 &&
        trial->plan->file_count == 0)
        return "Files that the command writes are compared only if named with --compare.";
    return "";
}

static const char *describe_speed(const struct findings *findings)
{
    struct estimate speedup = findings->speedup;
    size_t pairs = findings->trial->speedup.count;
    if (isnan(speedup.value))
        return formatted("no verdict: %s", findings->warnings.against_speed);
    if (pairs == 1)
        return formatted("%.2fx (one run each: use --runs 3 or more for an interval)",
                         speedup.value);
    const char *finding = "no measurable difference";
    if (speedup.value > CLEAR_GAIN || speedup.value < 1 / CLEAR_GAIN)
        finding = formatted("no measurable difference: %.2fx is within the noise", speedup.value);
    if (speedup.low > 1)
        finding = formatted("%.2fx faster", speedup.value);
    if (speedup.high < 1)
        finding = formatted("%.2fx, which is slower", speedup.value);
    return formatted("%s (95%% interval %.2f to %.2f, %zu runs each)", finding, speedup.low,
                     speedup.high, pairs);
}

static const char *describe_progress(const struct trial *trial)
{
    if (trial->stopped_runs == 0 || trial->speedup.count == 0)
        return "";
    return formatted(
        about_all("%s GMP calls on stock GMP and %s with dotgmp, in runs stopped after %s. The "
                  "times are those to reach the same call. This assumes that every run makes "
                  "the same calls, and that the rest of the job is like its start."),
        in_thousands(estimate_of(&trial->stock.progress).value),
        in_thousands(estimate_of(&trial->dotgmp.progress).value), in_seconds(trial->plan->limit));
}

/* Amdahl's law. The share is of dotgmp's time, so the gain comes on top of the one measured. */
static double limit_from(const struct findings *findings, double share_left)
{
    const struct profile *profile = &findings->trial->profile;
    bool is_known = was_sampled(profile) && profile->calls > 0 &&
                    profile->blind_spot == NO_BLIND_SPOT &&
                    share_left * (double)profile->time.samples >= LEAST_LIMIT_SAMPLES;
    return is_known ? findings->speedup.value / fmin(share_left, 1) : NAN;
}

static void judge_limit(struct findings *findings)
{
    const struct time_shares *time = &findings->trial->profile.time;
    findings->limit = limit_from(findings, time->no_thread_in_function);
    findings->gmp_limit = NAN;
    if (!isnan(time->other_gmp))
        findings->gmp_limit =
            limit_from(findings, fmin(time->outside, time->no_thread_in_function));
    findings->on_limit = "";
    if (isnan(findings->limit)) {
        if (!isnan(limit_from(findings, 1)))
            findings->on_limit = "no limit in sight: nearly all the time is in these functions";
        return;
    }
    findings->on_limit =
        formatted("%.2fx, if the functions that dotgmp serves took no time", findings->limit);
    if (findings->gmp_limit > 1.05 * findings->limit)
        findings->on_limit = formatted(about_all("%s; %.2fx, if none of GMP did"),
                                       findings->on_limit, findings->gmp_limit);
}

static void judge_speed(struct findings *findings)
{
    const struct trial *trial = findings->trial;
    bool has_verdict = findings->warnings.against_speed == NULL;
    findings->speedup = estimate_of(has_verdict ? &trial->speedup : &(struct sample){0});
    findings->on_speed = describe_speed(findings);
    findings->on_progress = describe_progress(trial);

    struct estimate speedup = findings->speedup;
    bool has_interval = trial->speedup.count > 1;
    bool may_gain = !has_verdict || (has_interval ? speedup.low : speedup.value) > 1;
    const char *name = trial->plan->command[0];
    struct profile profile = trial->profile;
    if (!has_failed(trial->plan, &profile.outcome))
        profile.outcome.status = 0;
    findings->cause =
        may_gain ? diagnose(&profile, name)
                 : diagnose_no_gain(&profile, name, speedup.value > 1 && speedup.high > CLEAR_GAIN);
    /* One run's luck does not outweigh a reason why there can be no gain. */
    bool is_clear =
        has_interval ? speedup.low > 1 : speedup.value > CLEAR_GAIN && findings->cause.name == NULL;
    findings->has_gained = findings->verdict != CHANGED && profile.accelerated > 0 && is_clear;
    if (findings->has_gained)
        findings->cause = (struct cause){0};
}

struct findings findings_of(const struct trial *trial)
{
    struct findings findings = {
        .trial = trial,
        .differences = first_differences(&trial->results),
        .warnings = warnings_about(trial),
    };
    judge_verification(&findings);
    findings.verdict = verdict_of(&findings);
    findings.on_results = describe_results(trial, findings.verdict);
    findings.advice = advice_on_results(&findings);
    judge_speed(&findings);
    judge_limit(&findings);
    return findings;
}
