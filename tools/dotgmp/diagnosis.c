#include "tools/dotgmp/diagnosis.h"

#include "tools/dotgmp/program.h"
#include "tools/dotgmp/terminal.h"
#include "tools/dotgmp/wording.h"

#include <string.h>

/* Below this size a call is over in nanoseconds whoever serves it, so only many of them matter. */
enum { WORTHWHILE_LIMBS = 8, WORTHWHILE_CALLS = 1000 };

/* These take calls below this size only because that costs no more than passing them on. */
static const char *const TAKEN_AT_ANY_SIZE[] = {"mul",          "mul_n",   "mul_basecase", "sqr",
                                                "sqr_basecase", "tdiv_qr", "div_q"};
enum { LEAST_GAINING_LIMBS = 4 };

/* clang-format off */
static const struct cause causes[] = {
    /* The problems that the shim notes. */
    {"no-ifma",
     "This machine lacks AVX-512 IFMA, so every call goes to GMP.",
     "Use an Intel server from Ice Lake on, or an AMD CPU from Zen 4 on. A virtual machine must "
     "pass the feature through. Leaving dotgmp on here does no harm."},
    {"unknown-version",
     "This GMP is an unknown version, so dotgmp leaves its internals alone.",
     "Use a GMP 6 release that dotgmp knows, or a newer dotgmp."},
    {"patch-forbidden",
     "This GMP calls its own functions directly, and DOTGMP_PATCH=0 forbids redirecting them.",
     "Unset DOTGMP_PATCH, or use a GMP linked without -Bsymbolic."},
    {"patch-refused",
     "This GMP calls its own functions directly, and the system refused redirecting them.",
     "Allow the process to change its own code (SELinux execmod, systemd's "
     "MemoryDenyWriteExecute, seccomp), or use a GMP linked without -Bsymbolic."},
    {"unknown-entry",
     "Some of this GMP's functions start with code that dotgmp cannot safely redirect.",
     "Use a GMP linked without -Bsymbolic, and without profiling or sanitizer options."},
    {"in-use",
     "This GMP was found when it might already be running, too late to redirect it safely.",
     "Have it loaded at the start, by adding its path to LD_PRELOAD after dotgmp's."},
    {"too-many-copies",
     "The process holds more copies of GMP than dotgmp can serve.",
     "Load the copy that does the most work first."},
    {"overridden",
     "The program, or one of its libraries, defines some of GMP's functions itself.",
     "dotgmp would bypass them, so it stands aside. Use a build without those definitions."},

    /* What the program's file shows. */
    {"set-uid",
     "The program is set-uid, set-gid or has capabilities, so the loader ignores LD_PRELOAD.",
     "Run a copy of it without those privileges, or run it as its owner."},
    {"32-bit",
     "The program is 32-bit, and dotgmp serves only x86-64 programs.",
     "Use a 64-bit build, where GMP itself is much faster too."},
    {"static-gmp",
     "The program has a static GMP built in, which no preloaded library can reach.",
     "Link it with the shared library, libgmp.so, in place of libgmp.a."},
    {"static-program",
     "The program is linked statically, so it takes no preloaded library.",
     "If it uses GMP, link it dynamically, with libgmp.so."},
    {"no-gmp",
     "The command loaded no GMP, in any process that dotgmp reached.",
     "If it should have, check that this input reaches its big-number code, that the code is not "
     "a static GMP in a module or child, and that nothing clears LD_PRELOAD (sudo, env -i)."},

    /* What the counters and the settings show. */
    {"disabled",
     "DOTGMP_DISABLE sends calls to GMP.",
     "Unset DOTGMP_DISABLE."},
    {"scalar-only",
     "With --scalar or DOTGMP_SCALAR, only the routes that need no AVX-512 are on, and they take "
     "few or none of these calls.",
     "On a CPU with AVX-512 IFMA, leave that setting out. The scalar routes serve gcds, fractions "
     "and short numbers."},
    {"verifying",
     "DOTGMP_VERIFY has GMP repeat every accelerated call.",
     "Unset DOTGMP_VERIFY."},
    {"no-calls",
     "GMP was loaded, but no call that dotgmp serves was counted.",
     "Try an input with numbers of a thousand bits or more. If the job keeps its result from an earlier run, remove that, as with ab --prepare."},
    {"small-operands",
     "The operands are too small to gain much: GMP is about as fast at these sizes.",
     "Expect gains from a few hundred bits, and large ones from a thousand (300 digits)."},
    {"time-elsewhere",
     "Calls were accelerated, but too little of the run's time is spent in them.",
     "Try larger numbers, or more runs to resolve a small gain."},
};

/* Where the run does not show whether dotgmp would help. */
static const struct cause doubts[] = {
    {"hidden",
     "Part of the job could not reach the counters: a sandbox hid their file and closed their "
     "descriptor, or DOTGMP_PROFILE was unset.",
     "Run dotgmp inside the sandbox, or let the job see /dev/shm."},
    {"cut-short",
     "The command was stopped or failed before any large call, and might have made some later.",
     "Let it run further."},
    {"background",
     "The command left processes running, which might yet make large calls.",
     "Keep them in the foreground, or end the command with wait."},
};

/* Scripts know it as no-gmp, which it is where the process was too brief to be seen. */
static const struct cause PRELOAD_CLEARED = {
    "no-gmp",
    "A process loaded GMP without dotgmp: something cleared LD_PRELOAD or hid the library.",
    "Put dotgmp run after whatever does so (sudo, env -i, a sandbox), next to the program."};
/* clang-format on */

static struct cause cause_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (strcmp(causes[i].name, name) == 0)
            return causes[i];
    for (size_t i = 0; i < COUNT_OF(doubts); i++)
        if (strcmp(doubts[i].name, name) == 0)
            return doubts[i];
    return (struct cause){name, formatted("The library reports the problem \"%s\".", name),
                          "Use the dotgmp command that came with this library."};
}

bool is_doubt(const struct cause *cause)
{
    for (size_t i = 0; i < COUNT_OF(doubts); i++)
        if (cause->name == doubts[i].name)
            return true;
    return false;
}

struct cause diagnose_copy(const struct gmp_copy *copy)
{
    if (strcmp(copy->problem, "none") == 0)
        return (struct cause){0};
    struct cause cause = cause_named(copy->problem);
    if (strcmp(copy->library, "OpenSSL") == 0 && strcmp(cause.name, "unknown-version") == 0)
        return (struct cause){cause.name, "This libcrypto is not OpenSSL 3, so it is left alone.",
                              "Use OpenSSL 3. LibreSSL and BoringSSL are not served."};
    return (struct cause){cause.name, about(copy->library, cause.explanation),
                          about(copy->library, cause.advice)};
}

/* For a cause that belongs to no one copy. */
static struct cause general_cause(const char *name)
{
    struct cause cause = cause_named(name);
    if (strcmp(name, "static-gmp") != 0) {
        cause.explanation = about_all(cause.explanation);
        cause.advice = about_all(cause.advice);
    }
    if (strcmp(name, "no-gmp") == 0 && serves_openssl())
        cause.explanation = formatted("%s OpenSSL before 3 does not count.", cause.explanation);
    return cause;
}

static const char *obstacle_in_file(const char *command_name)
{
    struct program program = examine_program(command_name);
    if (program.privileged)
        return "set-uid";
    if (program.is_32_bit)
        return "32-bit";
    if (program.contains_gmp)
        return "static-gmp";
    return program.is_static ? "static-program" : NULL;
}

static bool stands_to_gain(const struct bucket *bucket)
{
    for (size_t i = 0; i < COUNT_OF(TAKEN_AT_ANY_SIZE); i++)
        if (strcmp(bucket->function, TAKEN_AT_ANY_SIZE[i]) == 0)
            return bucket->low >= LEAST_GAINING_LIMBS;
    return true;
}

static bool enough_was_accelerated(const struct profile *profile)
{
    double short_calls = 0;
    for (size_t i = 0; i < profile->bucket_count; i++) {
        const struct bucket *bucket = &profile->buckets[i];
        if (bucket->low >= WORTHWHILE_LIMBS && bucket->accelerated > 0)
            return true;
        short_calls += stands_to_gain(bucket) ? bucket->accelerated : 0;
    }
    return short_calls >= WORTHWHILE_CALLS;
}

/* The same cause as a copy's own, with what this job and this CPU add to it. */
static struct cause refined(struct cause cause, const struct profile *profile)
{
    if (strcmp(cause.name, "no-ifma") != 0)
        return cause;
    const char *share =
        was_sampled(profile)
            ? formatted(", in functions that take %.0f%% of the time", 100 * profile->scalar_share)
            : "";
    if (profile->scalar_would_help)
        cause.advice = formatted("This CPU suits the scalar routes, and they serve some of these "
                                 "calls%s. Turn them on with --scalar, or DOTGMP_SCALAR=1.",
                                 share);
    if (profile->was_scalar)
        cause.explanation = "This machine lacks AVX-512 IFMA, and also the BMI2 and ADX that the "
                            "scalar routes need, so every call goes to GMP.";
    return cause;
}

/* What the shim noted, or the user asked for. */
static struct cause known_obstacle(const struct profile *profile)
{
    for (size_t i = 0; i < profile->copy_count; i++) {
        struct cause cause = diagnose_copy(&profile->copies[i]);
        if (cause.name != NULL)
            return refined(cause, profile);
    }
    return profile->was_disabled ? general_cause("disabled") : (struct cause){0};
}

/* Why the counters may not tell the whole story, or null. */
static const char *gap_in(const struct profile *profile)
{
    if (profile->blind_spot != NO_BLIND_SPOT)
        return "hidden";
    if (profile->outcome.ending != FINISHED || profile->outcome.status != 0)
        return "cut-short";
    if (!profile->was_mapped)
        return "hidden";
    return profile->outcome.left_helpers ? "background" : NULL;
}

struct cause diagnose(const struct profile *profile, const char *command_name)
{
    if (enough_was_accelerated(profile))
        return (struct cause){0};
    bool saw_gmp = profile->copy_count > 0 || profile->calls > 0;
    if (saw_gmp && known_obstacle(profile).name != NULL)
        return known_obstacle(profile);
    const char *name = saw_gmp ? NULL : obstacle_in_file(command_name);
    if (name == NULL && profile->calls == 0 && examine_program(command_name).contains_gmp)
        name = "static-gmp";
    if (name == NULL && profile->blind_spot == LIBRARY_NOT_LOADED)
        return PRELOAD_CLEARED;
    if (name == NULL)
        name = gap_in(profile);
    if (name == NULL && profile->was_scalar && profile->calls > 0)
        name = "scalar-only";
    if (name == NULL)
        name = !saw_gmp ? "no-gmp" : profile->calls > 0 ? "small-operands" : "no-calls";
    return general_cause(name);
}

static double accelerated_share(const struct profile *profile)
{
    double share = 0;
    for (size_t i = 0; i < profile->total_count; i++)
        share += profile->totals[i].accelerated_share;
    return share;
}

struct cause diagnose_no_gain(const struct profile *profile, const char *command_name,
                              bool was_noisy)
{
    struct cause cause = diagnose(profile, command_name);
    if (cause.name == NULL)
        cause = known_obstacle(profile);
    if (cause.name != NULL)
        return cause;
    if (is_switched_on("DOTGMP_VERIFY"))
        return general_cause("verifying");
    cause = cause_named("time-elsewhere");
    if (was_noisy) {
        cause.explanation =
            "Calls were accelerated, but the runs are too few or too uneven to show a gain.";
        cause.advice = "Use more --runs, on an idle machine.";
    } else if (accelerated_share(profile) > 0.25) {
        cause.explanation = "Much of the time is in accelerated calls, yet no gain was measured.";
        cause.advice = "Use more --runs on an idle machine, or fit the thresholds to this CPU with "
                       "dotgmp tune.";
    }
    return cause;
}

void print_cause(const struct cause *cause)
{
    print_row("Cause", CAUTION, "%s", cause->explanation);
    print_row("Advice", PLAIN, "%s", cause->advice);
}
