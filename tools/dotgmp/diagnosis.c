#include "tools/dotgmp/diagnosis.h"

#include "tools/dotgmp/program.h"
#include "tools/dotgmp/terminal.h"

#include <string.h>
#include <strings.h>

/* Below this, a call is over in nanoseconds whoever serves it. */
enum { WORTHWHILE_LIMBS = 8 };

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
     "The command loaded no GMP.",
     "If it should have, check that this input reaches its big-number code, that the code is not "
     "a static GMP in a module or child, and that nothing clears LD_PRELOAD (sudo, env -i)."},

    /* What the counters and the settings show. */
    {"disabled",
     "DOTGMP_DISABLE sends calls to GMP.",
     "Unset DOTGMP_DISABLE."},
    {"verifying",
     "DOTGMP_VERIFY has GMP repeat every accelerated call.",
     "Unset DOTGMP_VERIFY."},
    {"no-calls",
     "GMP was loaded, but no call that dotgmp serves was counted.",
     "Try an input with numbers of a thousand bits or more. Counts are lost if the program is "
     "killed or leaves by _exit()."},
    {"small-operands",
     "The operands are too small to gain: GMP is already as fast at these sizes.",
     "Expect gains from about a thousand bits (300 digits) up."},
    {"time-elsewhere",
     "Calls were accelerated, but too little of the run's time is spent in them.",
     "Try a longer job or more runs, or see where the time goes with perf record."},
};
/* clang-format on */

static struct cause cause_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (strcmp(causes[i].name, name) == 0)
            return causes[i];
    return (struct cause){name, formatted("The library reports the problem \"%s\".", name),
                          "Use the dotgmp command that came with this library."};
}

struct cause diagnose_copy(const struct gmp_copy *copy)
{
    return strcmp(copy->problem, "none") == 0 ? (struct cause){0} : cause_named(copy->problem);
}

static const char *why_gmp_was_not_seen(const char *command_name)
{
    struct program program = examine_program(command_name);
    if (program.privileged)
        return "set-uid";
    if (program.is_32_bit)
        return "32-bit";
    if (program.contains_gmp)
        return "static-gmp";
    return program.is_static ? "static-program" : "no-gmp";
}

static bool is_set(const char *name)
{
    static const char *const OFF[] = {"", "0", "off", "no", "false", "none"};
    for (size_t i = 0; i < COUNT_OF(OFF); i++)
        if (strcasecmp(variable(name), OFF[i]) == 0)
            return false;
    return true;
}

static bool large_calls_were_accelerated(const struct profile *profile)
{
    for (size_t i = 0; i < profile->bucket_count; i++)
        if (profile->buckets[i].low >= WORTHWHILE_LIMBS && profile->buckets[i].accelerated > 0)
            return true;
    return false;
}

/* What the shim noted, or the user asked for. */
static struct cause known_obstacle(const struct profile *profile)
{
    for (size_t i = 0; i < profile->copy_count; i++)
        if (diagnose_copy(&profile->copies[i]).name != NULL)
            return diagnose_copy(&profile->copies[i]);
    return is_set("DOTGMP_DISABLE") ? cause_named("disabled") : (struct cause){0};
}

struct cause diagnose(const struct profile *profile, const char *command_name)
{
    if (large_calls_were_accelerated(profile))
        return (struct cause){0};
    if (profile->copy_count == 0 && profile->calls == 0)
        return cause_named(why_gmp_was_not_seen(command_name));
    if (known_obstacle(profile).name != NULL)
        return known_obstacle(profile);
    if (profile->calls > 0)
        return cause_named("small-operands");
    return cause_named(examine_program(command_name).contains_gmp ? "static-gmp" : "no-calls");
}

struct cause diagnose_no_gain(const struct profile *profile, const char *command_name)
{
    struct cause cause = diagnose(profile, command_name);
    if (cause.name == NULL)
        cause = known_obstacle(profile);
    if (cause.name == NULL)
        cause = cause_named(is_set("DOTGMP_VERIFY") ? "verifying" : "time-elsewhere");
    return cause;
}

void print_cause(const struct cause *cause)
{
    print_row("Cause", CAUTION, "%s", cause->explanation);
    print_row("Advice", PLAIN, "%s", cause->advice);
}
