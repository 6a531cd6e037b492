#include "tools/dotgmp/ab/trial.h"

#include "tools/dotgmp/job/signals.h"
#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/terminal.h"
#include "tools/dotgmp/wording.h"

#include <math.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LEAST_PAIRS = 3 };

/* Pairs of runs go on while any row has both fewer pairs and fewer seconds than it names. */
static const struct {
    long pairs;
    double seconds;
} EFFORT[] = {{LEAST_PAIRS, INFINITY}, {5, 60}, {10, 10}, {100, 2}};

/* Before the library is blamed, stock gets this many more chances to disagree with itself. Output
 * that is a toss of a coin survives the most once in a million trials. */
enum { LEAST_RECHECKS = 2, MOST_RECHECKS = 20, RECHECK_SECONDS = 10 };

static const double SLOW_FACTOR = 1.5, SLOW_SECONDS = 0.03, PROGRESS_SECONDS = 0.5;

/* In a pair of runs this brief, the start of a process can hide what a cache saves. */
static const double BRIEF_SECONDS = 0.3;

/* What the line of progress says during a run. */
struct stage {
    const char *name;
    double seconds_left; /* as the run begins; NaN if there is no telling */
};

static void show_stage(void *context, double seconds)
{
    const struct stage *stage = context;
    double left = stage->seconds_left - seconds;
    progress(left > 0 ? "%s; about %s left" : "%s; %s into this run", stage->name,
             in_clock_time(left > 0 ? ceil(left) : seconds));
}

static struct job job_with(struct plan *plan, const char *preload)
{
    return (struct job){
        .command = plan->command,
        .environment = {formatted("LD_PRELOAD=%s", preload), "DOTGMP_STATS=", "DOTGMP_PROFILE="},
        .input = &plan->input,
        .limit = plan->limit,
    };
}

static void prepare(struct plan *plan)
{
    static struct input empty;
    if (plan->preparation_count > 0 && empty.file == 0)
        empty = input_open("/dev/null");
    for (size_t i = 0; i < plan->preparation_count; i++) {
        char *command[] = {"/bin/sh", "-c", (char *)plan->preparations[i], NULL};
        struct outcome outcome =
            job_run(&(struct job){command, .input = &empty, .may_leave_helpers = true});
        const char *reason = last_error_line(&outcome);
        if (outcome.ending == FINISHED && outcome.status != 0)
            fail("--prepare %s ended with %s%s%s", shell_word(command[2]),
                 describe_status(outcome.status), reason[0] != '\0' ? ": " : "", reason);
    }
}

/* Readies the machine and the job for a run. */
static void begin_run(struct trial *trial, struct job *job, struct stage *stage)
{
    show_stage(stage, 0);
    prepare(trial->plan);
    job->output = results_begin_run(&trial->results);
    job_observe(job, (struct observer){show_stage, stage, PROGRESS_SECONDS});
}

static struct profile *run_untimed(struct trial *trial, struct stage stage, const char *setting)
{
    struct job job = trial->dotgmp.job;
    job_set(&job, setting);
    begin_run(trial, &job, &stage);
    struct profile *profile = allocated(malloc(sizeof *profile));
    *profile = profile_job(job);
    results_end_run(&trial->results, UNTIMED, &profile->outcome, job.output);
    return profile;
}

bool has_failed(const struct plan *plan, const struct outcome *outcome)
{
    return outcome->ending == FINISHED &&
           (WIFSIGNALED(outcome->status) || !plan->is_success[WEXITSTATUS(outcome->status)]);
}

static struct outcome run_side(struct trial *trial, struct side *side, struct stage stage)
{
    struct job job = side->job;
    begin_run(trial, &job, &stage);
    struct outcome outcome = job.limit > 0 ? timeline_record(&side->timeline, job) : job_run(&job);
    double output_bytes = (double)job.output->bytes;
    results_end_run(&trial->results, side == &trial->stock ? STOCK : DOTGMP, &outcome, job.output);
    if (outcome.ending == INTERRUPTED)
        return outcome;

    bool is_trouble = has_failed(trial->plan, &outcome) ||
                      (side == &trial->dotgmp && find_result(&trial->results, is_changed) != NULL);
    if (side->runs == 0 || (is_trouble && !side->shows_trouble)) {
        side->shown = outcome;
        side->shown_output_bytes = output_bytes;
        side->shows_trouble = is_trouble;
    }
    return outcome;
}

static bool wants_more(const struct trial *trial, long pairs, double seconds)
{
    if (trial->plan->runs > 0)
        return pairs < trial->plan->runs;
    if (trial->stock.failures + trial->dotgmp.failures + trial->stopped_runs > 0)
        return pairs < LEAST_PAIRS;
    for (size_t i = 0; i < COUNT_OF(EFFORT); i++)
        if (pairs < EFFORT[i].pairs && seconds < EFFORT[i].seconds)
            return true;
    return false;
}

/* Of the timed runs, were the rest to take as long as those so far. */
static double seconds_left(const struct trial *trial)
{
    long runs = trial->stock.runs + trial->dotgmp.runs, pairs = trial->pairs;
    double spent = seconds_now() - trial->load.seconds;
    double run_seconds = runs > 0 ? spent / (double)runs : trial->profile.outcome.seconds;
    do
        pairs++;
    while (wants_more(trial, pairs, 2 * (double)pairs * run_seconds));
    return (double)(2 * pairs - runs) * run_seconds;
}

static struct outcome time_side(struct trial *trial, struct side *side)
{
    struct stage stage = {"", NAN};
    if (takes_escapes(STDERR_FILENO)) {
        double so_far = estimate_of(&trial->speedup).value;
        stage.name = formatted("Run %ld%s, %s%s", trial->pairs + 1,
                               trial->plan->runs > 0 ? formatted(" of %ld", trial->plan->runs) : "",
                               side == &trial->stock ? about_all("stock GMP") : "dotgmp",
                               isnan(so_far) ? "" : formatted(": %.2fx so far", so_far));
        stage.seconds_left = seconds_left(trial);
    }
    struct outcome outcome = run_side(trial, side, stage);
    if (outcome.ending == INTERRUPTED)
        return outcome;
    side->runs++;
    side->failures += has_failed(trial->plan, &outcome);
    side->peak_bytes = fmax(side->peak_bytes, outcome.peak_bytes);
    trial->stopped_runs += outcome.ending == STOPPED;
    trial->left_helpers |= outcome.left_helpers;
    if (side->timeline.calls > 0)
        sample_add(&side->progress, side->timeline.calls);
    return outcome;
}

/* The sides alternate in going first, so that a drift in the machine's speed favours neither. */
static void time_pair(struct trial *trial)
{
    struct side *sides[] = {&trial->stock, &trial->dotgmp};
    struct outcome outcomes[2];
    size_t leader = (size_t)trial->pairs % 2;
    outcomes[leader] = time_side(trial, sides[leader]);
    outcomes[!leader] = time_side(trial, sides[!leader]);
    if (interruption() != 0) {
        if (outcomes[leader].ending == FINISHED)
            sample_add(&sides[leader]->seconds, outcomes[leader].seconds);
        return;
    }
    trial->pairs++;
    if (outcomes[0].ending == STOPPED || outcomes[1].ending == STOPPED) {
        double common = fmin(trial->stock.timeline.calls, trial->dotgmp.timeline.calls);
        if (common == 0)
            return;
        for (size_t i = 0; i < 2; i++)
            outcomes[i].seconds = seconds_to_reach(&sides[i]->timeline, common);
    }
    for (size_t i = 0; i < 2; i++)
        sample_add(&sides[i]->seconds, outcomes[i].seconds);
    sample_add(&trial->speedup, outcomes[0].seconds / outcomes[1].seconds);
}

/* Most likely a slip in its name, which would otherwise pass as the same on both sides. */
static void require_written_files(const struct trial *trial)
{
    if (trial->stock.failures + trial->stopped_runs > 0 || interruption() != 0)
        return;
    for (size_t i = FIRST_FILE_RESULT; i < trial->results.count; i++) {
        const struct result *file = &trial->results.each[i];
        if (file->times_written == 0)
            fail("--compare %s: the command did not write that file%s", shell_word(file->name),
                 file->times_stale > 0 ? ". If it keeps an old one, remove that with --prepare."
                                       : "");
    }
}

static void time_pairs(struct trial *trial)
{
    trial->load = load_now();
    while (interruption() == 0 &&
           wants_more(trial, trial->pairs, seconds_now() - trial->load.seconds)) {
        time_pair(trial);
        require_written_files(trial);
    }
    trial->load = load_since(trial->load);
}

static void recheck_stock(struct trial *trial)
{
    double deadline = seconds_now() + RECHECK_SECONDS;
    for (int done = 0; done < MOST_RECHECKS && interruption() == 0; done++) {
        if (find_result(&trial->results, is_changed) == NULL ||
            (done >= LEAST_RECHECKS && seconds_now() > deadline))
            return;
        const char *name =
            formatted(about_all("The results differ. Does stock GMP repeat? Run %d"), done + 1);
        run_side(trial, &trial->stock, (struct stage){name, NAN});
    }
}

bool first_run_was_slow(const struct trial *trial)
{
    return trial->dotgmp.shown.ending == FINISHED &&
           trial->profile.outcome.seconds >
               SLOW_FACTOR * median_of(&trial->dotgmp.seconds) + SLOW_SECONDS;
}

static bool needs_verifying(const struct trial *trial)
{
    return trial->stopped_runs > 0 || find_result(&trial->results, varies) != NULL ||
           find_result(&trial->results, is_changed) != NULL;
}

static void run_checks(struct trial *trial)
{
    double both_sides = median_of(&trial->stock.seconds) + median_of(&trial->dotgmp.seconds);
    bool may_be_cached =
        first_run_was_slow(trial) || (both_sides < BRIEF_SECONDS && trial->stopped_runs == 0);
    if (interruption() == 0 && may_be_cached && trial->profile.calls > 0)
        trial->second_profile = run_untimed(
            trial, (struct stage){"Counting again, in case the result is cached", NAN}, NULL);
    recheck_stock(trial);
    if (interruption() == 0 && needs_verifying(trial))
        trial->verification =
            run_untimed(trial,
                        (struct stage){about_all("Checking each call against GMP"),
                                       trial->stopped_runs > 0 ? trial->plan->limit : both_sides},
                        "DOTGMP_VERIFY=1");
}

void trial_run(struct trial *trial, struct plan *plan)
{
    /* With --for, the library has to count on the stock side too. */
    bool stock_counts = plan->limit > 0;
    *trial = (struct trial){
        .plan = plan,
        .results = results_new(plan),
        .stock.job = job_with(plan, stock_counts ? preload_with_shim() : preload_without_shim()),
        .dotgmp.job = job_with(plan, preload_with_shim()),
    };
    /* It may also have come from /etc/ld.so.preload, which no variable undoes. */
    if (stock_counts || shim_is_loaded())
        job_set(&trial->stock.job, "DOTGMP_DISABLE=all");

    /* This run comes first, to warm the caches and to wait for piped input. */
    double runs = 2 * (double)(plan->runs > 0 ? plan->runs : LEAST_PAIRS) + 2;
    struct profile *first = run_untimed(
        trial, (struct stage){"Counting calls, in a run that is not timed", runs * plan->limit},
        NULL);
    trial->profile = *first;
    free(first);
    time_pairs(trial);
    run_checks(trial);
    progress_clear();
}
