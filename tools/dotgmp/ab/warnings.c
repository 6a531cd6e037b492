#include "tools/dotgmp/ab/warnings.h"

#include "tools/dotgmp/job/signals.h"
#include "tools/dotgmp/terminal.h"
#include "tools/dotgmp/variables.h"
#include "tools/dotgmp/wording.h"

#include <math.h>
#include <sys/wait.h>

/* Starting a process and loading the library take about a millisecond. */
static const double SHORT_SECONDS = 0.02;

/* The kernel counts a CPU's time in hundredths of a second, so less than this shows nothing. */
static const double BUSY_SECONDS = 0.15;
static const double BUSY_SHARE = 0.3;

enum { FAR_SLOWER = 3, FAR_FEWER = 100, FEW_CALLS = 100 };

/* Counting this many outermost calls a second takes about a twentieth of the time. */
static const double MANY_CALLS_A_SECOND = 3e6;

PRINTF_LIKE(2) static void warn(struct warnings *warnings, const char *format, ...)
{
    const char *text = FORMATTED_ARGUMENTS(format);
    APPEND(warnings->each, warnings->count, text);
}

static void withhold_verdict(struct warnings *warnings, const char *reason)
{
    if (warnings->against_speed == NULL)
        warnings->against_speed = reason;
}

static void check_failures(struct warnings *warnings, const struct trial *trial)
{
    if (trial->stock.failures + trial->dotgmp.failures == 0)
        return;
    withhold_verdict(warnings, "runs failed");
    int status = (trial->stock.failures > 0 ? &trial->stock : &trial->dotgmp)->shown.status;
    const char *ending = describe_status(status);
    const char *if_normal =
        WIFEXITED(status)
            ? formatted(" If that status means success, use --status %d.", WEXITSTATUS(status))
            : " If something kills a long run, stop it sooner with --for.";
    if (trial->stock.failures == 0)
        warn(warnings, about_all("Runs with dotgmp ended with %s, and none on stock GMP did.%s"),
             ending,
             WIFEXITED(status) ? if_normal : " Look for a faulty call with dotgmp run --verify.");
    else if (!has_failed(trial->plan, &trial->profile.outcome))
        warn(warnings,
             "Later runs failed, with %s, where the first did not. Does the command keep state, "
             "such as a file that it will not overwrite? Reset that with --prepare.%s",
             ending, if_normal);
    else
        warn(warnings, "The command failed, with %s. Try it on its own.%s", ending, if_normal);
}

/* Returns whether it warned. A second counting run tells a cache from the cost of counting. */
static bool check_first_run(struct warnings *warnings, const struct trial *trial)
{
    const struct profile *first = &trial->profile, *second = trial->second_profile;
    if (trial->pairs == 0 ||
        trial->stopped_runs + trial->stock.failures + trial->dotgmp.failures > 0)
        return false;
    bool was_slow = first_run_was_slow(trial);
    bool was_recounted = second != NULL && second->outcome.ending != INTERRUPTED;
    double later = was_recounted ? second->outcome.seconds : median_of(&trial->dotgmp.seconds);
    bool is_far_slower = was_slow && first->outcome.seconds > FAR_SLOWER * later;
    bool did_less =
        was_recounted ? second->calls < first->calls / (was_slow ? 2 : FAR_FEWER) : is_far_slower;
    if (!did_less && !is_far_slower)
        return false;
    const char *times =
        formatted("The first run took %s, and later ones %s", in_seconds(first->outcome.seconds),
                  in_seconds(median_of(&trial->dotgmp.seconds)));
    if (!did_less) {
        warn(warnings,
             "%s, for the same arithmetic. It may have filled a cache, or waited for its input. To "
             "time cold runs, empty the cache with --prepare.",
             times);
        return true;
    }
    withhold_verdict(warnings, "the timed runs did not do the first run's work");
    warn(warnings, "%s%s. The result is probably cached. Remove it before each run with --prepare.",
         times,
         was_recounted ? formatted(about_all(", with %s of its %s GMP calls"),
                                   in_thousands(second->calls), in_thousands(first->calls))
                       : "");
    return true;
}

static bool first_run_differed(const struct result *result)
{
    return result->reference != NULL && result->other[UNTIMED] != NULL &&
           result->different[STOCK] + result->different[DOTGMP] + result->times_stale == 0 &&
           !captures_agree(result->reference, result->other[UNTIMED]);
}

static void check_state(struct warnings *warnings, const struct trial *trial)
{
    const struct result *result = find_result(&trial->results, first_run_differed);
    if (result != NULL && trial->stock.failures == 0)
        warn(warnings,
             "In the first, untimed run, %s was not the same. Does the command keep state, or use "
             "up an input? Reset that with --prepare.",
             result->name);
}

static void check_files(struct warnings *warnings, const struct trial *trial)
{
    for (size_t i = FIRST_FILE_RESULT; i < trial->results.count; i++) {
        const struct result *file = &trial->results.each[i];
        if (file->times_stale > 0 && !is_changed(file))
            warn(warnings,
                 "Some runs left %s as they found it, so it was not compared. The result is "
                 "probably cached. Remove it before each run with --prepare.",
                 file->name);
        else if (trial->stopped_runs > 0 && file->same[DOTGMP] + file->different[DOTGMP] == 0)
            warn(warnings, "The runs were stopped, so %s was not compared. Use a longer --for.",
                 file->name);
    }
}

static void check_progress(struct warnings *warnings, const struct trial *trial)
{
    if (trial->stopped_runs == 0 || trial->pairs == 0)
        return;
    double calls = fmin(median_of(&trial->stock.progress), median_of(&trial->dotgmp.progress));
    double seconds = fmax(median_of(&trial->stock.seconds), median_of(&trial->dotgmp.seconds));
    if (trial->speedup.count == 0) {
        withhold_verdict(warnings, about_all("the runs made no GMP call to measure them by"));
        warn(warnings,
             about_all("The runs were stopped before their first GMP call. The job may be slow to "
                       "start. Use a longer --for."));
    } else if (seconds < trial->plan->limit / 4) {
        withhold_verdict(warnings, about_all("the runs made too few GMP calls to measure them by"));
        warn(warnings,
             about_all("No GMP call began after the first %s. The job may be waiting, or in one "
                       "long call. "
                       "Use a longer --for."),
             in_seconds(seconds));
    } else if (calls < FEW_CALLS) {
        warn(warnings,
             about_all(
                 "The runs began only %.0f GMP calls, which may not be like the rest. Use a longer "
                 "--for."),
             calls);
    }
}

static void check_call_rate(struct warnings *warnings, const struct trial *trial)
{
    double seconds =
        trial->stopped_runs > 0 ? trial->plan->limit : median_of(&trial->dotgmp.seconds);
    double rate = median_of(&trial->dotgmp.progress) / seconds;
    if (rate > MANY_CALLS_A_SECOND)
        warn(warnings,
             about_all(
                 "The job makes %s GMP calls a second, and counting them slows both sides, so the "
                 "speed-up is rough. For a better one, try a smaller input without --for."),
             in_thousands(rate));
}

/* Returns whether it warned. */
static bool check_length(struct warnings *warnings, const struct trial *trial)
{
    double seconds = fmax(median_of(&trial->stock.seconds), median_of(&trial->dotgmp.seconds));
    if (!(seconds < SHORT_SECONDS))
        return false;
    if (trial->profile.calls == 0)
        withhold_verdict(warnings, "the runs did no work");
    warn(warnings,
         "A run of %s is too short to time: much of it is the start of a process. Use %s. If the "
         "result is cached, remove it with --prepare.",
         in_seconds(seconds), trial->stopped_runs > 0 ? "a longer --for" : "a larger input");
    return true;
}

static void check_noise(struct warnings *warnings, const struct trial *trial)
{
    size_t outliers =
        count_outliers(&trial->stock.seconds) + count_outliers(&trial->dotgmp.seconds);
    if (outliers > 0)
        warn(warnings,
             "Outliers: %zu of %zu runs took a time far from the rest. Other programs, a cache or "
             "a random search may be the cause. Use more --runs, or --prepare to start each alike.",
             outliers, trial->stock.seconds.count + trial->dotgmp.seconds.count);
}

static void check_load(struct warnings *warnings, const struct load *load)
{
    double cpus_taken = load->others_seconds / load->seconds;
    if (load->others_seconds > BUSY_SECONDS && cpus_taken > BUSY_SHARE * load->cpus)
        warn(warnings,
             "The machine was busy: other programs took %.1f of %d CPU%s. Try again when it is "
             "idle, or use more --runs.",
             cpus_taken, load->cpus, load->cpus == 1 ? "" : "s");
}

static void check_patterns(struct warnings *warnings, const struct trial *trial)
{
    const struct patterns *ignored = &trial->plan->ignored;
    const struct capture *output = trial->results.each[OUTPUT_RESULT].reference;
    if (output == NULL || !output->is_whole)
        return;
    for (size_t i = 0; i < ignored->count; i++)
        if (!ignored->each[i].has_matched)
            warn(warnings,
                 "--ignore %s matched no line. It is a regular expression, as for grep -E: letter "
                 "case counts, and ( ) [ + ? mean themselves only after a \\.",
                 shell_word(ignored->each[i].text));
    /* Beside a result file, the output may well be nothing but chatter. */
    size_t first = trial->plan->file_count > 0 ? FIRST_FILE_RESULT : OUTPUT_RESULT;
    for (size_t i = first; i < trial->results.count; i++) {
        const struct result *result = &trial->results.each[i];
        if (result->reference != NULL && result->reference->bytes > 0 &&
            result->reference->digest.bytes == 0)
            warn(warnings,
                 "Every line of %s was left out, so none was compared. Use a narrower --ignore.",
                 result->name);
    }
}

struct warnings warnings_about(const struct trial *trial)
{
    struct warnings warnings = {0};
    if (interruption() != 0)
        warn(&warnings,
             "Interrupted after %ld timed run%s. For a shorter trial, use --runs or --for.",
             trial->stock.runs + trial->dotgmp.runs,
             trial->stock.runs + trial->dotgmp.runs == 1 ? "" : "s");
    if (trial->pairs == 0)
        withhold_verdict(&warnings, "no pair of runs was finished");
    check_failures(&warnings, trial);
    if (!check_first_run(&warnings, trial))
        check_state(&warnings, trial);
    check_files(&warnings, trial);
    check_progress(&warnings, trial);
    check_call_rate(&warnings, trial);
    if (warnings.against_speed == NULL && !check_length(&warnings, trial))
        check_noise(&warnings, trial);
    if (warnings.against_speed == NULL)
        check_load(&warnings, &trial->load);
    if (trial->left_helpers)
        warn(&warnings, "The command left a helper running, which was not timed, and was ended. "
                        "Have the command wait for it, or start it with --prepare.");
    check_patterns(&warnings, trial);
    for (const char **message = unknown_variables(trial->plan->command); *message != NULL;
         message++)
        warn(&warnings, "%s", *message);
    return warnings;
}
