#include "tools/dotgmp/profile/chart.h"

#include "tools/dotgmp/terminal.h"
#include "tools/dotgmp/wording.h"

#include <langinfo.h>
#include <locale.h>
#include <math.h>
#include <string.h>

enum { MOST_ROWS = 6, BAR_CELLS = 20 };

static bool speaks_utf8(void)
{
    locale_t locale = newlocale(LC_CTYPE_MASK, "", NULL);
    if (locale == NULL)
        return false;
    bool utf8 = strcmp(nl_langinfo_l(CODESET, locale), "UTF-8") == 0;
    freelocale(locale);
    return utf8;
}

static const char *repeated(const char *cell, long times)
{
    const char *text = "";
    while (times-- > 0)
        text = formatted("%s%s", text, cell);
    return text;
}

static const char *accelerated_cell(void)
{
    return speaks_utf8() ? "█" : "#";
}

static const char *bar(double share, double accelerated_share)
{
    long full = lround(share * BAR_CELLS), accelerated = lround(accelerated_share * BAR_CELLS);
    bool utf8 = speaks_utf8();
    return formatted("  %s%s%s %3.0f%%", painted(GOOD, repeated(accelerated_cell(), accelerated)),
                     repeated(utf8 ? "▒" : "=", full - accelerated),
                     repeated(utf8 ? "·" : ".", BAR_CELLS - full), 100 * share);
}

const char *sizes_of(const struct function_total *total)
{
    return total->high == 1
               ? "1"
               : formatted("%s-%s", in_thousands(total->low), in_thousands(total->high));
}

/* OpenSSL's longest names differ only at their ends. */
static const char *short_name(const char *function)
{
    const char *end = strstr(function, "_consttime");
    return end != NULL ? formatted("...%s", end) : function;
}

static void print_total(const struct function_total *total, bool has_time)
{
    print_unwrapped_row("", "%-20.20s %11s %6s%s", short_name(total->function), sizes_of(total),
                        in_thousands(total->calls),
                        has_time ? bar(total->share, total->accelerated_share) : "");
}

/* One row for the functions that do not get their own. */
static struct function_total remainder_of(const struct profile *profile)
{
    struct function_total sum = {formatted("%zu more", profile->total_count - MOST_ROWS),
                                 .low = INFINITY};
    for (size_t i = MOST_ROWS; i < profile->total_count; i++) {
        const struct function_total *total = &profile->totals[i];
        sum.low = fmin(sum.low, total->low);
        sum.high = fmax(sum.high, total->high);
        sum.calls += total->calls;
        sum.share += total->share;
        sum.accelerated_share += total->accelerated_share;
    }
    return sum;
}

const char *name_of_outside(const struct time_shares *time)
{
    return isnan(time->other_gmp) ? about_all("outside GMP, or in its other functions")
                                  : about_all("outside GMP");
}

void print_chart(const struct profile *profile)
{
    if (profile->total_count == 0)
        return;
    bool has_time = was_sampled(profile);
    print_row("Calls", PLAIN, "%s of %s accelerated", in_thousands(profile->accelerated),
              in_thousands(profile->calls));
    print_unwrapped_row("", "%-20s %11s %6s  %s", "function", "limbs", "calls",
                        has_time ? formatted("time (%s accelerated)", accelerated_cell())
                                 : "(too short to sample)");
    for (size_t i = 0; i < profile->total_count && i < MOST_ROWS; i++)
        print_total(&profile->totals[i], has_time);
    if (profile->total_count > MOST_ROWS) {
        struct function_total remainder = remainder_of(profile);
        print_total(&remainder, has_time);
    }
    if (has_time && !isnan(profile->time.other_gmp))
        print_unwrapped_row("", "%-39s%s", about_all("GMP's other functions"),
                            bar(profile->time.other_gmp, 0));
    if (has_time)
        print_unwrapped_row("", "%-39s%s", name_of_outside(&profile->time),
                            bar(profile->time.outside, 0));
}
