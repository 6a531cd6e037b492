/* At each size n of a ladder, two contenders race: one with the threshold at its most, and one with
 * it at n, which so takes the upper method. */
#include "tools/dotgmp/tune/tune.h"

#include "tools/bench/harness.h"
#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/terminal.h"

#include <math.h>
#include <stdlib.h>

/* Each pass has new workers, since a process's layout in memory can favour it throughout. */
enum { MOST_RUNGS = 48, MOST_PASSES = 15, ROUNDS = 3 };

/* Gains are logarithms of ratios. Less than NOISE is no difference, and no rung counts for more
 * than DECISIVE, so that one wild rung cannot outvote the rest. */
static const double NOISE = 0.03, DECISIVE = 0.25, LADDER_STEP = 1.17;

struct rung {
    size_t n, passes;
    double gains[MOST_WORKLOADS][MOST_PASSES];
};

struct ladder {
    size_t count;
    struct rung rungs[MOST_RUNGS];
};

static void build_ladder(struct ladder *ladder, const struct threshold *threshold,
                         const struct probe *probe)
{
    size_t n = probe->from > threshold->least ? probe->from : threshold->least;
    while (n <= probe->to && n < threshold->most && ladder->count < MOST_RUNGS) {
        ladder->rungs[ladder->count++].n = n;
        size_t next = (size_t)ceil((double)n * LADDER_STEP);
        n = n < threshold->standard && threshold->standard < next ? threshold->standard : next;
    }
}

static void race(struct rung *rung, const struct probe *probe, const struct contender sides[2])
{
    for (size_t w = 0; w < MOST_WORKLOADS && probe->workloads[w].case_name != NULL; w++) {
        struct job job = job_for(probe->workloads[w], rung->n);
        struct measurement m = measure(sides, 2, job, ROUNDS, SHORT_TURN_NS);
        if (m.failure != NULL)
            fail("could not time %s at %zu limbs: %s. Try: dotgmp doctor", probe->threshold,
                 rung->n, m.failure);
        rung->gains[w][rung->passes] = log(m.speedup[1]);
    }
    rung->passes++;
}

static void climb(struct ladder *ladder, const struct threshold *threshold,
                  const struct probe *probe, const char *setting)
{
    const char *preload = with_system_gmp(preload_with_shim());
    const char *prefix =
        formatted("DOTGMP_THRESHOLDS=%s,%s,%s=", setting, probe->pinned, threshold->name);
    for (struct rung *rung = ladder->rungs; rung < ladder->rungs + ladder->count; rung++) {
        progress("Timing %s at %zu limbs", threshold->name, rung->n);
        struct contender sides[2];
        for (size_t i = 0; i < 2; i++) {
            char *thresholds = formatted("%s%zu", prefix, i == 0 ? threshold->most : rung->n);
            sides[i] = (struct contender){
                .preload = preload,
                .settings = {thresholds, "DOTGMP_DISABLE", "DOTGMP_STATS", "DOTGMP_VERIFY",
                             "DOTGMP_THREADS"},
            };
            start_contender(&sides[i]);
        }
        race(rung, probe, sides);
        stop_contender(&sides[1]);
        stop_contender(&sides[0]);
    }
}

/* The upper method must win on every workload, so the worst one speaks for the rung. */
static double gain_at(struct rung *rung, const struct probe *probe)
{
    double worst = DECISIVE;
    for (size_t w = 0; w < MOST_WORKLOADS && probe->workloads[w].case_name != NULL; w++)
        worst = fmin(worst, median(rung->gains[w], rung->passes));
    return fabs(worst) < NOISE ? 0 : fmax(worst, -DECISIVE);
}

/* A value is worth the sum of the gains at the rungs from it up. */
static size_t best_value(struct ladder *ladder, const struct threshold *threshold,
                         const struct probe *probe)
{
    size_t best = threshold->most;
    double worth = 0, best_worth = 0, standard_worth = 0;
    for (size_t i = ladder->count; i-- > 0;) {
        struct rung *rung = &ladder->rungs[i];
        worth += gain_at(rung, probe);
        if (rung->n >= threshold->standard)
            standard_worth = worth;
        /* Of equals, the nearest to the standard value. */
        if (worth > best_worth || (worth == best_worth && rung->n >= threshold->standard)) {
            best = rung->n;
            best_worth = worth;
        }
    }
    return best_worth > standard_worth + 2 * NOISE ? best : threshold->standard;
}

size_t find_crossover(const struct threshold *threshold, const struct probe *probe,
                      const char *setting, double seconds)
{
    struct ladder *ladder = allocated(calloc(1, sizeof *ladder));
    build_ladder(ladder, threshold, probe);
    double deadline = seconds_now() + seconds;
    for (int pass = 0; pass == 0 || (pass < MOST_PASSES && seconds_now() < deadline); pass++)
        climb(ladder, threshold, probe, setting);
    progress_clear();
    size_t best = best_value(ladder, threshold, probe);
    free(ladder);
    return best;
}
