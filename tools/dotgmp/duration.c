#include "tools/dotgmp/duration.h"

#include "tools/dotgmp/cli.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double LEAST_SECONDS = 0.01, MOST_SECONDS = 365 * 86400;

static const char *after_spaces(const char *text)
{
    for (;;) {
        if (isspace((unsigned char)*text))
            text++;
        else if (strncmp(text, "\u00a0", 2) == 0) /* the no-break space of pasted text */
            text += 2;
        else
            return text;
    }
}

/* These take a word from *rest, and give NaN for a bad one. */
static double take_number(const char **rest)
{
    char *end = NULL;
    double number = strtod(*rest, &end);
    bool is_plain = end > *rest && end == *rest + strspn(*rest, "0123456789.");
    *rest = after_spaces(end);
    return is_plain ? number : NAN;
}

static double take_unit(const char **rest)
{
    static const struct {
        const char *names;
        double seconds;
    } UNITS[] = {
        {" ms msec msecs millisecond milliseconds ", 0.001},
        {" s sec secs second seconds ", 1},
        {" m min mins minute minutes ", 60},
        {" h hr hrs hour hours ", 3600},
        {" d day days ", 86400},
    };
    int length = 0;
    while (isalpha((unsigned char)(*rest)[length]))
        length++;
    const char *name = formatted(" %.*s ", length, *rest);
    *rest = after_spaces(*rest + length);
    for (size_t i = 0; i < COUNT_OF(UNITS); i++)
        if (strcasestr(UNITS[i].names, name) != NULL)
            return UNITS[i].seconds;
    return NAN;
}

/* Hours, minutes and seconds. With one colon, nobody can tell which of them are meant. */
static double clock_seconds(const char *rest)
{
    double seconds = take_number(&rest);
    for (int field = 0; field < 2; field++) {
        if (*rest++ != ':')
            return NAN;
        double number = take_number(&rest);
        seconds = number < 60 ? 60 * seconds + number : NAN;
    }
    return *rest == '\0' ? seconds : NAN;
}

static double seconds_in(const char *text)
{
    if (strchr(text, ':') != NULL)
        return clock_seconds(text);
    const char *rest = text;
    double seconds = take_number(&rest);
    if (*rest == '\0')
        return seconds;
    seconds *= take_unit(&rest);
    while (*rest != '\0' && !isnan(seconds)) {
        double number = take_number(&rest);
        seconds += number * take_unit(&rest);
    }
    return seconds;
}

double duration_argument(const char *option)
{
    double seconds = seconds_in(after_spaces(optarg));
    if (isnan(seconds))
        fail_usage("%s takes a duration such as 30s, 1.5m, 1h30m or 1:30:00, not %s", option,
                   shell_word(optarg));
    if (seconds < LEAST_SECONDS || seconds > MOST_SECONDS)
        fail_usage("%s takes a duration from 10ms to 365d, not %s", option, shell_word(optarg));
    return seconds;
}
