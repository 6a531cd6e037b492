/* A fingerprint of a stream, so that outputs of any length compare in constant memory. It does not
 * depend on how the stream is cut up. A difference within one word always shows, and any other
 * is missed about once in 2^64, unless it was crafted. */
#ifndef DOTGMP_TOOL_DIGEST_H
#define DOTGMP_TOOL_DIGEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct digest {
    uint64_t bytes;
    uint64_t state;   /* of the whole words so far */
    uint64_t partial; /* the bytes after them */
};

void digest_add(struct digest *digest, const unsigned char *data, size_t length);
bool digests_equal(const struct digest *a, const struct digest *b);

#endif
