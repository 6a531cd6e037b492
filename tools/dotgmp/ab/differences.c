#include "tools/dotgmp/ab/differences.h"

#include "tools/dotgmp/terminal.h"

#include <string.h>
#include <sys/param.h>

enum { SHOWN_BYTES = 54, LEADING_BYTES = 20 };

struct text {
    const char *start;
    size_t length;
};

/* With its newline. It is empty at the end. */
static struct text take_line(struct text *rest)
{
    const char *newline = memchr(rest->start, '\n', rest->length);
    struct text line = {rest->start,
                        newline != NULL ? (size_t)(newline - rest->start) + 1 : rest->length};
    *rest = (struct text){rest->start + line.length, rest->length - line.length};
    return line;
}

/* `parting` is the offset of the first byte that differs. */
static const char *excerpt(struct text line, size_t parting)
{
    if (line.length == 0)
        return "(no more lines)";
    size_t from = parting < SHOWN_BYTES ? 0 : parting - LEADING_BYTES;
    while (from > 0 && (line.start[from] & 0xc0) == 0x80) /* inside a UTF-8 character */
        from--;
    const char *shown = "";
    for (size_t i = from; i < MIN(line.length, from + SHOWN_BYTES + 1); i++) {
        unsigned char byte = (unsigned char)line.start[i];
        if (byte == '\n' && i != parting)
            break;
        if (byte == '\n')
            shown = formatted("%s\\n", shown);
        else
            shown = formatted(byte < ' ' || byte == 0x7f ? "%s\\x%02x" : "%s%c", shown, byte);
    }
    return formatted("%s%s", from > 0 ? "..." : "", shortened(shown, SHOWN_BYTES));
}

/* Where either text is only a beginning, its end is no difference. */
static void compare_lines(struct differences *found, struct difference next, struct text first,
                          struct text other, bool are_whole)
{
    while (found->count < MOST_DIFFERENCES && first.length + other.length > 0) {
        struct text a = take_line(&first), b = take_line(&other);
        size_t parting = 0, shorter = MIN(a.length, b.length);
        while (parting < shorter && a.start[parting] == b.start[parting])
            parting++;
        if (parting < shorter || (a.length != b.length && are_whole)) {
            next.first = excerpt(a, parting);
            next.other = excerpt(b, parting);
            found->each[found->count++] = next;
        }
    }
}

static size_t count_lines(struct text text)
{
    size_t count = 0;
    while (take_line(&text).length > 0)
        count++;
    return count;
}

/* Leaves the last `count` lines. */
static struct text last_lines(struct text text, size_t count)
{
    for (size_t surplus = count_lines(text) - count; surplus > 0; surplus--)
        take_line(&text);
    return text;
}

static void compare_tails(struct differences *found, struct difference next,
                          const struct capture *first, const struct capture *other)
{
    static char tails[2][CAPTURE_TAIL];
    capture_tail(first, tails[0]);
    capture_tail(other, tails[1]);
    struct text a = {tails[0], CAPTURE_TAIL}, b = {tails[1], CAPTURE_TAIL};
    if (first->digest.bytes != other->digest.bytes) {
        size_t whole_lines = MIN(count_lines(a), count_lines(b)) - 1;
        a = last_lines(a, whole_lines);
        b = last_lines(b, whole_lines);
    }
    compare_lines(found, next, a, b, true);
}

static void compare_result(struct differences *found, const struct result *result, enum role role)
{
    const struct capture *first = result->reference, *other = result->other[role];
    struct difference next = {.result = result, .role = role};
    size_t known = found->count;
    bool have_ended = first->is_whole && other->is_whole;
    bool are_long = MIN(first->digest.bytes, other->digest.bytes) >= CAPTURE_HEAD;
    compare_lines(found, next, (struct text){first->head, capture_head_length(first)},
                  (struct text){other->head, capture_head_length(other)}, have_ended && !are_long);
    if (found->count == known && have_ended && are_long)
        compare_tails(found, next, first, other);
}

struct differences first_differences(const struct results *results)
{
    struct differences found = {0};
    for (size_t i = 0; i < results->count; i++)
        if (is_changed(&results->each[i]))
            compare_result(&found, &results->each[i], DOTGMP);
    bool any_changed = find_result(results, is_changed) != NULL;
    for (size_t i = 0; i < results->count && !any_changed; i++)
        if (varies(&results->each[i]))
            compare_result(&found, &results->each[i], STOCK);
    return found;
}
