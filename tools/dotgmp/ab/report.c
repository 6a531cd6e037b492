/* The findings, on one screen. */
#include "tools/dotgmp/ab/findings.h"
#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/profile/chart.h"
#include "tools/dotgmp/terminal.h"
#include "tools/dotgmp/wording.h"

enum { COMMAND_COLUMNS = 66 };

static void print_differences(const struct differences *differences)
{
    for (size_t i = 0; i < differences->count; i++) {
        const struct difference *difference = &differences->each[i];
        bool is_ours = difference->role == DOTGMP;
        if (i > 0 && difference->result != difference[-1].result)
            print_row("", PLAIN, "and in %s:", difference->result->name);
        print_unwrapped_row("", "%-8s %s", is_ours ? "stock:" : "one run:", difference->first);
        print_unwrapped_row("", "%-8s %s", is_ours ? "dotgmp:" : "another:", difference->other);
    }
}

static void print_results(const struct findings *findings)
{
    static const enum tone TONES[] = {[IDENTICAL] = GOOD,
                                      [SAME_SO_FAR] = PLAIN,
                                      [CHANGED] = BAD,
                                      [NOT_REPEATABLE] = CAUTION,
                                      [NOT_COMPARED] = CAUTION};
    static const enum tone VERIFIED_TONES[] = {
        [NOT_VERIFIED] = CAUTION, [ALL_MATCHED] = GOOD, [MISMATCHED] = BAD};
    print_row("Results", TONES[findings->verdict], "%s", findings->on_results);
    print_differences(&findings->differences);
    print_row("", PLAIN, "%s", findings->advice);
    /* Some programs, gp for one, report an error and exit with 0. */
    print_row("Stderr", PLAIN, "%s", last_error_line(&findings->trial->dotgmp.shown));
    print_row("Verified", VERIFIED_TONES[findings->verification], "%s", findings->on_verification);
}

static void print_side(const char *label, const struct side *side)
{
    if (side->seconds.count > 0)
        print_unwrapped_row(label, "%-8s  peak memory %s",
                            in_seconds(estimate_of(&side->seconds).value),
                            in_bytes(side->peak_bytes));
}

static void print_speed(const struct findings *findings)
{
    print_side(stock_label(), &findings->trial->stock);
    print_side("dotgmp", &findings->trial->dotgmp);
    enum tone tone = findings->speedup.high < 1 ? BAD : CAUTION;
    print_row("Speed-up", findings->has_gained ? GOOD : tone, "%s", findings->on_speed);
    print_row("Progress", PLAIN, "%s", findings->on_progress);
}

void print_report(const struct findings *findings)
{
    const char *command = printable(shell_line(findings->trial->plan->command));
    print_unwrapped_row("Command", "%s", shortened(command, COMMAND_COLUMNS));
    print_results(findings);
    print_speed(findings);
    for (size_t i = 0; i < findings->warnings.count; i++)
        print_row("Warning", CAUTION, "%s", findings->warnings.each[i]);
    print_chart(&findings->trial->profile);
    print_row("At most", PLAIN, "%s", findings->on_limit);
    if (findings->cause.name != NULL)
        print_cause(&findings->cause);
    if (findings->has_gained) {
        print_row("Enable", PLAIN, "with this line, in your shell's profile or job script:");
        print_unwrapped_row("", "%s", enabling_line());
    }
}
