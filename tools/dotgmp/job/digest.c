#include "tools/dotgmp/job/digest.h"

#include <string.h>

/* Each step is one-to-one. The multiplier is 2^64 over the golden ratio, which is odd. */
static uint64_t absorb(uint64_t state, uint64_t word)
{
    state ^= word;
    for (int round = 0; round < 2; round++) {
        state *= 0x9e3779b97f4a7c15;
        state ^= state >> 32;
    }
    return state + 1;
}

static void add_byte(struct digest *digest, uint64_t byte)
{
    digest->partial |= byte << 8 * (digest->bytes % 8);
    if (++digest->bytes % 8 == 0) {
        digest->state = absorb(digest->state, digest->partial);
        digest->partial = 0;
    }
}

void digest_add(struct digest *digest, const unsigned char *data, size_t length)
{
    struct digest sum = *digest;
    size_t i = 0;
    while (i < length && sum.bytes % 8 != 0)
        add_byte(&sum, data[i++]);
    for (uint64_t word = 0; i + 8 <= length; i += 8, sum.bytes += 8) {
        memcpy(&word, data + i, 8);
        sum.state = absorb(sum.state, word);
    }
    while (i < length)
        add_byte(&sum, data[i++]);
    *digest = sum;
}

bool digests_equal(const struct digest *a, const struct digest *b)
{
    return a->bytes == b->bytes && a->state == b->state && a->partial == b->partial;
}
