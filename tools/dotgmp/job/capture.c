#include "tools/dotgmp/job/capture.h"

#include "tools/dotgmp/cli.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>

/* Kept from children, whose peak memory would otherwise include it. */
struct capture *capture_new(struct patterns *ignored)
{
    struct capture *capture =
        mmap(NULL, sizeof *capture, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    capture = allocated(capture != MAP_FAILED ? capture : NULL);
    madvise(capture, sizeof *capture, MADV_DONTFORK);
    capture->ignored = ignored != NULL && ignored->count > 0 ? ignored : NULL;
    return capture;
}

void capture_free(struct capture *capture)
{
    if (capture != NULL)
        munmap(capture, sizeof *capture);
}

size_t capture_head_length(const struct capture *capture)
{
    return MIN(capture->digest.bytes, CAPTURE_HEAD);
}

static void keep(struct capture *capture, const char *data, size_t length)
{
    size_t used = capture_head_length(capture);
    memcpy(capture->head + used, data, MIN(length, CAPTURE_HEAD - used));
    for (size_t done = 0, step = 0; done < length; done += step) {
        size_t at = (capture->digest.bytes + done) % CAPTURE_TAIL;
        step = MIN(length - done, CAPTURE_TAIL - at);
        memcpy(capture->tail_ring + at, data + done, step);
    }
    digest_add(&capture->digest, (const unsigned char *)data, length);
}

void capture_tail(const struct capture *capture, char tail[CAPTURE_TAIL])
{
    size_t oldest = capture->digest.bytes % CAPTURE_TAIL;
    memcpy(tail, capture->tail_ring + oldest, CAPTURE_TAIL - oldest);
    memcpy(tail + CAPTURE_TAIL - oldest, capture->tail_ring, oldest);
}

static void judge_line(struct capture *capture)
{
    bool is_ignored = patterns_match(capture->ignored, capture->line, capture->line_length);
    if (!is_ignored)
        keep(capture, capture->line, capture->line_length);
    capture->line_state = is_ignored ? LINE_IGNORED : LINE_KEPT;
    capture->line_length = 0;
}

/* Takes bytes up to the end of a line at most, and returns how many. */
static size_t add_to_line(struct capture *capture, const char *data, size_t length)
{
    length = MIN(length, CAPTURE_LINE - capture->line_length);
    const char *newline = memchr(data, '\n', length);
    if (newline != NULL)
        length = (size_t)(newline - data) + 1;
    if (capture->line_state == LINE_KEPT) {
        keep(capture, data, length);
    } else if (capture->line_state == LINE_PENDING) {
        memcpy(capture->line + capture->line_length, data, length);
        capture->line_length += length;
        if (newline != NULL || capture->line_length == CAPTURE_LINE)
            judge_line(capture);
    }
    if (newline != NULL)
        capture->line_state = LINE_PENDING;
    return length;
}

void capture_add(struct capture *capture, const char *data, size_t length)
{
    capture->bytes += length;
    if (capture->ignored == NULL)
        keep(capture, data, length);
    else
        for (size_t done = 0; done < length;)
            done += add_to_line(capture, data + done, length - done);
}

void capture_finish(struct capture *capture)
{
    if (capture->line_length > 0)
        judge_line(capture);
    capture->is_whole = true;
}

bool captures_agree(const struct capture *a, const struct capture *b)
{
    if (a->is_whole && b->is_whole)
        return digests_equal(&a->digest, &b->digest);
    const struct capture *shorter = a->digest.bytes < b->digest.bytes ? a : b;
    if (shorter->is_whole && a->digest.bytes != b->digest.bytes)
        return false;
    return memcmp(a->head, b->head, capture_head_length(shorter)) == 0;
}
