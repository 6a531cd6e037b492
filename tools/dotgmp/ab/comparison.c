#include "tools/dotgmp/ab/comparison.h"

#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/terminal.h"

#include <math.h>

/* Pairs of runs go on while any row has both fewer pairs and fewer seconds than it names. */
static const struct {
    long pairs;
    double seconds;
} EFFORT[] = {{3, INFINITY}, {5, 60}, {10, 10}, {100, 2}};

/* Before the shim is blamed, stock gets this many more chances to disagree with itself. Output
 * that is a toss of a coin survives the most once in a million trials. */
enum { LEAST_RECHECKS = 2, MOST_RECHECKS = 20, RECHECK_SECONDS = 10 };

static bool wants_more(long pairs, double seconds)
{
    for (size_t i = 0; i < COUNT_OF(EFFORT); i++)
        if (pairs < EFFORT[i].pairs && seconds < EFFORT[i].seconds)
            return true;
    return false;
}

static void judge(struct comparison *comparison, struct side *side, const struct outcome *outcome)
{
    if (same_results(outcome, &comparison->stock.shown))
        return;
    if (side == &comparison->stock) {
        comparison->verdict = NOT_REPEATABLE;
    } else if (comparison->verdict == IDENTICAL) {
        comparison->verdict = CHANGED;
        side->shown = *outcome;
    }
}

static double time_side(struct comparison *comparison, struct side *side, long runs)
{
    struct estimate speedup = estimate_of(&comparison->log_speedup);
    progress("Run %ld%s, %s%s", side->log_seconds.count + 1,
             runs > 0 ? formatted(" of %ld", runs) : "",
             side == &comparison->stock ? "stock GMP" : "dotgmp",
             comparison->log_speedup.count > 0 ? formatted(": %.2fx so far", speedup.value) : "");
    struct outcome outcome = job_run(&side->job);
    if (side->log_seconds.count == 0)
        side->shown = outcome;
    judge(comparison, side, &outcome);
    sample_add(&side->log_seconds, log(outcome.seconds));
    side->peak_bytes = fmax(side->peak_bytes, outcome.peak_bytes);
    return outcome.seconds;
}

/* The sides take turns to go first, so that a drift in the machine's speed favours neither. */
static void time_pair(struct comparison *comparison, long runs)
{
    bool stock_first = comparison->log_speedup.count % 2 == 0;
    double first =
        time_side(comparison, stock_first ? &comparison->stock : &comparison->dotgmp, runs);
    double second =
        time_side(comparison, stock_first ? &comparison->dotgmp : &comparison->stock, runs);
    sample_add(&comparison->log_speedup, log(stock_first ? first / second : second / first));
}

static void recheck_stock(struct comparison *comparison)
{
    double deadline = seconds_now() + RECHECK_SECONDS;
    for (int done = 0; comparison->verdict == CHANGED && done < MOST_RECHECKS; done++) {
        if (done >= LEAST_RECHECKS && seconds_now() > deadline)
            return;
        progress("The results differ. Checking that stock GMP repeats its own: run %d", done + 1);
        struct outcome outcome = job_run(&comparison->stock.job);
        judge(comparison, &comparison->stock, &outcome);
    }
}

static struct job timed_job(char *const *command, const char *preload, struct input *input)
{
    return (struct job){command, {formatted("LD_PRELOAD=%s", preload), "DOTGMP_STATS="}, input};
}

struct comparison compare(char *const *command, struct input *input, long runs)
{
    struct comparison comparison = {
        .command = command,
        .stock.job = timed_job(command, preload_without_shim(), input),
        .dotgmp.job = timed_job(command, preload_with_shim(), input),
    };
    /* It may have come from /etc/ld.so.preload, which no variable undoes. */
    if (shim_is_loaded())
        comparison.stock.job.environment[2] = "DOTGMP_DISABLE=all";

    /* This run comes first, to warm the caches and to wait for piped input. */
    progress("Counting calls, in a run that is not timed");
    comparison.profile = profile_command(command, preload_with_shim(), input);

    double began = seconds_now();
    for (long pairs = 0; runs > 0 ? pairs < runs : wants_more(pairs, seconds_now() - began);
         pairs++)
        time_pair(&comparison, runs);
    recheck_stock(&comparison);
    progress_clear();
    return comparison;
}

struct cause cause_of_no_gain(const struct comparison *comparison)
{
    struct estimate speedup = estimate_of(&comparison->log_speedup);
    /* One pair has no interval, and so cannot show that there is no gain. */
    bool may_gain = comparison->log_speedup.count == 1 ? speedup.value > 1 : speedup.low > 1;
    if (may_gain)
        return diagnose(&comparison->profile, comparison->command[0]);
    return diagnose_no_gain(&comparison->profile, comparison->command[0]);
}

const char *describe_verdict(const struct comparison *comparison)
{
    const struct outcome *stock = &comparison->stock.shown, *ours = &comparison->dotgmp.shown;
    if (comparison->verdict == NOT_REPEATABLE)
        return "not repeatable: two runs on stock GMP differ, so dotgmp cannot be judged";
    if (comparison->verdict == IDENTICAL)
        return formatted("identical: %s of output and %s", in_bytes((double)stock->output.bytes),
                         describe_status(stock->status));
    if (stock->status != ours->status)
        return formatted("DIFFERENT: %s on stock GMP, %s with dotgmp",
                         describe_status(stock->status), describe_status(ours->status));
    return formatted("DIFFERENT output: %s on stock GMP, %s with dotgmp",
                     in_bytes((double)stock->output.bytes), in_bytes((double)ours->output.bytes));
}
