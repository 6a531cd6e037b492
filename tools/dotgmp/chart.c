#include "tools/dotgmp/chart.h"

#include "tools/dotgmp/terminal.h"

#include <langinfo.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 8, BAR_CELLS = 20 };

/* One function. Its `limbs` weigh each call by its size, which is nearer its cost than a count. */
struct row {
    const char *function;
    double low, high, calls, limbs, accelerated_limbs;
};

static void add_bucket(struct row *row, const struct bucket *bucket)
{
    row->low = row->function == NULL ? bucket->low : fmin(row->low, bucket->low);
    row->high = fmax(row->high, bucket->high);
    row->function = bucket->function;
    row->calls += bucket->accelerated + bucket->forwarded;
    row->limbs += (bucket->accelerated + bucket->forwarded) * bucket->low;
    row->accelerated_limbs += bucket->accelerated * bucket->low;
}

static size_t gather_rows(struct row *rows, const struct profile *profile)
{
    size_t count = 0;
    for (size_t i = 0; i < profile->bucket_count; i++) {
        size_t k = 0;
        while (k < count && strcmp(rows[k].function, profile->buckets[i].function) != 0)
            k++;
        count += k == count;
        add_bucket(&rows[k], &profile->buckets[i]);
    }
    return count;
}

static int heaviest_first(const void *a, const void *b)
{
    double left = ((const struct row *)a)->limbs, right = ((const struct row *)b)->limbs;
    return (left < right) - (left > right);
}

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

static const char *bar(double share)
{
    long full = lround(share * BAR_CELLS);
    bool utf8 = speaks_utf8();
    return formatted("%s%s", painted(GOOD, repeated(utf8 ? "█" : "#", full)),
                     repeated(utf8 ? "·" : ".", BAR_CELLS - full));
}

static double share_of(double part, double whole)
{
    return whole > 0 ? fmin(fmax(part / whole, 0), 1) : 0;
}

static void print_function(const struct row *row)
{
    const char *sizes = formatted("%s-%s", in_thousands(row->low), in_thousands(row->high));
    double share = share_of(row->accelerated_limbs, row->limbs);
    print_unwrapped_row("", "%-20.20s %11s %6s  %s %3.0f%%", row->function, sizes,
                        in_thousands(row->calls), bar(share), 100 * share);
}

void print_chart(const struct profile *profile)
{
    if (profile->bucket_count == 0)
        return;
    struct row *rows = allocated(calloc(profile->bucket_count, sizeof *rows));
    size_t count = gather_rows(rows, profile);
    qsort(rows, count, sizeof *rows, heaviest_first);

    print_row("Calls", PLAIN, "%s of %s accelerated", in_thousands(profile->accelerated),
              in_thousands(profile->calls));
    print_unwrapped_row("", "%-20s %11s %6s  %s", "function", "limbs", "calls",
                        "accelerated, by limbs");
    for (size_t i = 0; i < count && i < MOST_ROWS; i++)
        print_function(&rows[i]);
    if (count > MOST_ROWS)
        print_row("", PLAIN, "and %zu more", count - MOST_ROWS);
    free(rows);
}
