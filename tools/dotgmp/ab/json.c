/* The findings, as one JSON object. docs/usage.md lists its fields. */
#include "tools/dotgmp/ab/comparison.h"
#include "tools/dotgmp/cli.h"
#include "tools/dotgmp/preload.h"

#include <math.h>
#include <stdio.h>
#include <sys/wait.h>

/* The length of the well-formed UTF-8 character at `text`, or 0. */
static int character_length(const unsigned char *text)
{
    static const unsigned LEAST[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xc0 || text[0] >= 0xf8)
        return 0;
    int length = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
    unsigned code = text[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3f);
    }
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= LEAST[length] && code <= 0x10ffff && !is_surrogate ? length : 0;
}

static void put_string(const char *text)
{
    if (text == NULL) {
        fputs("null", stdout);
        return;
    }
    putchar('"');
    for (const unsigned char *c = (const unsigned char *)text; *c != '\0';) {
        int length = character_length(c);
        if (length == 0)
            fputs("\\ufffd", stdout);
        else if (*c == '"' || *c == '\\')
            printf("\\%c", *c);
        else if (*c < ' ')
            printf("\\u%04x", *c);
        else
            fwrite(c, 1, (size_t)length, stdout);
        c += length > 0 ? length : 1;
    }
    putchar('"');
}

/* What goes before the next member or element. */
static const char *separator = "";

static void put_key(const char *key)
{
    fputs(separator, stdout);
    separator = ", ";
    if (key != NULL)
        printf("\"%s\": ", key);
}

/* A null key makes an element of an array, or the outermost object. */
static void begin(const char *key, char bracket)
{
    put_key(key);
    putchar(bracket);
    separator = "";
}

static void end(char bracket)
{
    putchar(bracket);
    separator = ", ";
}

static void string(const char *key, const char *value)
{
    put_key(key);
    put_string(value);
}

static void number(const char *key, double value)
{
    put_key(key);
    if (!isfinite(value))
        fputs("null", stdout);
    else
        printf(value == floor(value) ? "%.0f" : "%.6g", value);
}

static void boolean(const char *key, bool value)
{
    put_key(key);
    fputs(value ? "true" : "false", stdout);
}

static void put_side(const char *name, const struct side *side)
{
    int status = side->shown.status;
    number(formatted("%s_seconds", name), estimate_of(&side->log_seconds).value);
    number(formatted("%s_peak_bytes", name), side->peak_bytes);
    number(formatted("%s_output_bytes", name), (double)side->shown.output.bytes);
    number(formatted("%s_status", name),
           WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status));
}

static void put_speed(const struct sample *log_speedup)
{
    struct estimate speedup = estimate_of(log_speedup);
    number("speedup", speedup.value);
    number("speedup_low", log_speedup->count > 1 ? speedup.low : NAN);
    number("speedup_high", speedup.high);
    boolean("measurable", speedup.low > 1 || speedup.high < 1);
    number("runs", (double)log_speedup->count);
}

static void put_calls(const struct profile *profile)
{
    number("accelerated_calls", profile->accelerated);
    number("forwarded_calls", profile->calls - profile->accelerated);
    begin("calls", '[');
    for (size_t i = 0; i < profile->bucket_count; i++) {
        const struct bucket *bucket = &profile->buckets[i];
        begin(NULL, '{');
        string("function", bucket->function);
        number("limbs_low", bucket->low);
        number("limbs_high", bucket->high);
        number("accelerated", bucket->accelerated);
        number("forwarded", bucket->forwarded);
        end('}');
    }
    end(']');
}

void print_json(const struct comparison *comparison)
{
    struct cause cause = cause_of_no_gain(comparison);
    const char *enable = enabling_line();
    begin(NULL, '{');
    begin("command", '[');
    for (char *const *word = comparison->command; *word != NULL; word++)
        string(NULL, *word);
    end(']');
    boolean("identical", comparison->verdict == IDENTICAL);
    boolean("repeatable", comparison->verdict != NOT_REPEATABLE);
    string("verdict", describe_verdict(comparison));
    put_speed(&comparison->log_speedup);
    put_side("stock", &comparison->stock);
    put_side("dotgmp", &comparison->dotgmp);
    string("cause", cause.name);
    string("explanation", cause.explanation);
    string("advice", cause.advice);
    string("enable", enable);
    put_calls(&comparison->profile);
    puts("}");
}

void print_json_failure(const char *message)
{
    begin(NULL, '{');
    string("error", message);
    boolean("identical", false);
    number("speedup", NAN);
    puts("}");
}
