/* The findings, on one screen. */
#include "tools/dotgmp/ab/comparison.h"
#include "tools/dotgmp/chart.h"
#include "tools/dotgmp/preload.h"
#include "tools/dotgmp/terminal.h"

#include <string.h>

enum { COMMAND_COLUMNS = 66 };

static void print_command(char *const *command)
{
    const char *line = printable(shell_line(command));
    int length = (int)strnlen(line, COMMAND_COLUMNS);
    while ((line[length] & 0xc0) == 0x80 && length > 0) /* inside a UTF-8 character */
        length--;
    print_unwrapped_row("Command", "%.*s%s", length, line, line[length] != '\0' ? "..." : "");
}

static const char *advice_on_verdict(const struct comparison *comparison)
{
    const struct outcome *stock = &comparison->stock.shown;
    if (comparison->verdict == NOT_REPEATABLE)
        return "Fix the program's random seed and leave times out of its output, or check its "
               "arithmetic with dotgmp run --verify.";
    if (comparison->verdict == CHANGED && comparison->profile.accelerated == 0)
        return "No accelerated call was counted. Does the command look at its own environment?";
    if (comparison->verdict == CHANGED)
        return "To find a faulty call, use dotgmp run --verify.";
    if (!same_results(stock, &comparison->profile.outcome))
        return "But the first, untimed run gave other results. Does the command keep state, or use "
               "up an input?";
    if (stock->status != 0)
        return "The command failed, with and without dotgmp.";
    return stock->output.bytes == 0 ? "Files that the command writes are not compared." : "";
}

static void print_results(const struct comparison *comparison)
{
    static const enum tone TONES[] = {
        [IDENTICAL] = GOOD, [CHANGED] = BAD, [NOT_REPEATABLE] = CAUTION};
    const struct outcome *ours = &comparison->dotgmp.shown;
    print_row("Results", TONES[comparison->verdict], "%s", describe_verdict(comparison));
    print_row("", PLAIN, "%s", advice_on_verdict(comparison));
    /* Some programs, gp for one, report an error and exit with 0. */
    print_row("Stderr", PLAIN, "%s", last_error_line(ours));
}

static void print_side(const char *label, const struct side *side)
{
    print_unwrapped_row(label, "%-8s  peak memory %s",
                        in_seconds(estimate_of(&side->log_seconds).value),
                        in_bytes(side->peak_bytes));
}

static void print_speed(const struct sample *log_speedup)
{
    struct estimate speedup = estimate_of(log_speedup);
    if (log_speedup->count == 1) {
        print_row("Speed-up", PLAIN, "%.2fx (one run each: use --runs 3 or more for an interval)",
                  speedup.value);
        return;
    }
    const char *finding = painted(CAUTION, "no measurable difference");
    if (speedup.low > 1)
        finding = painted(GOOD, formatted("%.2fx faster", speedup.value));
    if (speedup.high < 1)
        finding = painted(BAD, formatted("%.2fx, which is slower", speedup.value));
    print_unwrapped_row("Speed-up", "%s (95%% interval %.2f to %.2f, %ld runs each)", finding,
                        speedup.low, speedup.high, log_speedup->count);
}

void print_report(const struct comparison *comparison)
{
    print_command(comparison->command);
    print_results(comparison);
    print_side("Stock GMP", &comparison->stock);
    print_side("dotgmp", &comparison->dotgmp);
    print_speed(&comparison->log_speedup);
    print_chart(&comparison->profile);
    struct cause cause = cause_of_no_gain(comparison);
    if (cause.name != NULL)
        print_cause(&cause);
    if (comparison->verdict != CHANGED) {
        print_row("Enable", PLAIN, "with this line, in your shell's profile or job script:");
        print_unwrapped_row("", "%s", enabling_line());
    }
}
