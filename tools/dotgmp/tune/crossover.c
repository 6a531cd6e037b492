/* At each size n of a ladder, two workers race: one with the threshold at n, which so takes the
 * upper method, and one with it at its most. They take short turns on one CPU, so that a busy
 * machine slows both alike, and the median of the ratios discards the turns that were hit. */
#include "tools/dotgmp/tune/crossover.h"

#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/terminal.h"
#include "tools/dotgmp/tune/worker.h"

#include <math.h>
#include <stdlib.h>

/* Each pass has new workers, since a process's layout in memory can favour it throughout. */
enum { MOST_RUNGS = 48, MOST_PASSES = 15, TURNS = 3 };

/* Gains are logarithms of ratios. Less than NOISE is no difference, and no rung counts for more
 * than DECISIVE, so that one wild rung cannot outvote the rest. */
static const double NOISE = 0.03, DECISIVE = 0.25, LADDER_STEP = 1.17;

struct rung {
    size_t n, samples;
    double gains[MOST_WORKLOADS][MOST_PASSES * TURNS];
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

static void race(struct rung *rung, const struct probe *probe, const struct worker sides[2])
{
    for (size_t w = 0; w < MOST_WORKLOADS && probe->workloads[w] != NULL; w++) {
        /* The first turn builds tables and faults pages in, and is not kept. */
        for (size_t turn = 0; turn <= TURNS; turn++) {
            double upper = worker_time(&sides[0], probe, w, rung->n);
            double lower = worker_time(&sides[1], probe, w, rung->n);
            if (turn > 0)
                rung->gains[w][rung->samples + turn - 1] = log(lower / upper);
        }
    }
    rung->samples += TURNS;
}

static void climb(struct ladder *ladder, const struct threshold *threshold,
                  const struct probe *probe, const char *setting)
{
    const char *preload = with_system_gmp(preload_with_shim());
    const char *prefix = formatted("%s,%s,%s=", setting, probe->pinned, threshold->name);
    for (struct rung *rung = ladder->rungs; rung < ladder->rungs + ladder->count; rung++) {
        progress("Timing %s at %zu limbs", threshold->name, rung->n);
        struct worker sides[2];
        sides[0] = worker_start(preload, formatted("%s%zu", prefix, rung->n));
        sides[1] = worker_start(preload, formatted("%s%zu", prefix, threshold->most));
        race(rung, probe, sides);
        worker_stop(&sides[1]);
        worker_stop(&sides[0]);
    }
}

static int ascending(const void *a, const void *b)
{
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

/* The upper method must win on every workload, so the worst one speaks for the rung. */
static double gain_at(struct rung *rung, const struct probe *probe)
{
    double worst = DECISIVE;
    for (size_t w = 0; w < MOST_WORKLOADS && probe->workloads[w] != NULL; w++) {
        qsort(rung->gains[w], rung->samples, sizeof(double), ascending);
        worst = fmin(worst, rung->gains[w][rung->samples / 2]);
    }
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
