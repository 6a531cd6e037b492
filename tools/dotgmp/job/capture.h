/* What is kept of a stream, in constant memory: a digest to compare it by, and its two ends to show
 * differences from. Ignored lines are in neither. */
#ifndef DOTGMP_TOOL_CAPTURE_H
#define DOTGMP_TOOL_CAPTURE_H

#include "tools/dotgmp/job/digest.h"
#include "tools/dotgmp/job/patterns.h"

/* Patterns see only the first CAPTURE_LINE bytes of a line. */
enum { CAPTURE_HEAD = 2 << 20, CAPTURE_TAIL = 1 << 16, CAPTURE_LINE = 1 << 16 };

struct capture {
    struct patterns *ignored; /* may be null */
    uint64_t bytes;           /* with the ignored lines */
    struct digest digest;
    bool is_whole; /* the stream came to its end */
    enum { LINE_PENDING, LINE_KEPT, LINE_IGNORED } line_state;
    size_t line_length;
    char line[CAPTURE_LINE], head[CAPTURE_HEAD], tail_ring[CAPTURE_TAIL];
};

struct capture *capture_new(struct patterns *ignored);
void capture_add(struct capture *capture, const char *data, size_t length);
void capture_finish(struct capture *capture);
void capture_free(struct capture *capture);

size_t capture_head_length(const struct capture *capture);

/* Copies out the last CAPTURE_TAIL bytes of a stream that is longer than that. */
void capture_tail(const struct capture *capture, char tail[CAPTURE_TAIL]);

/* A stream that was cut short agrees with one that it could be the start of. */
bool captures_agree(const struct capture *a, const struct capture *b);

#endif
