#include "tests/soak/random.h"

#include "kernels/thresholds.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LANDMARKS = 256, COMMON_LIMBS = 96 };

static _Thread_local uint64_t state;
static size_t landmarks[MAX_LANDMARKS], landmark_count;

void random_start(void)
{
#define X(name, standard, ...) landmarks[landmark_count++] = (standard);
    DOTGMP_THRESHOLDS(X)
#undef X
    char *setting = getenv("DOTGMP_THRESHOLDS");
    while (setting != NULL && (setting = strchr(setting, '=')) && landmark_count < MAX_LANDMARKS)
        landmarks[landmark_count++] = strtoul(setting + 1, &setting, 10);
}

/* SplitMix64. */
limb random_limb(void)
{
    limb x = state += 0x9e3779b97f4a7c15;
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

void random_seed(uint64_t seed, uint64_t trial)
{
    state = seed;
    state = random_limb() + trial;
    state = random_limb();
}

size_t random_between(size_t least, size_t most)
{
    return least + random_limb() % (most - least + 1);
}

bool one_in(size_t n)
{
    return random_limb() % n == 0;
}

static size_t log_uniform(size_t most)
{
    size_t least = (size_t)1 << random_between(0, bit_length(most) - 1);
    return random_between(least, min_size(2 * least - 1, most));
}

/* Within 2 of `size`, or any size if that is out of range. */
static size_t near(size_t size, size_t most)
{
    size += random_between(0, 4) - 2;
    return size >= 1 && size <= most ? size : log_uniform(most);
}

static size_t size_up_to(size_t most)
{
    switch (random_between(0, 4)) {
    case 0:
        return near(landmarks[random_between(0, landmark_count - 1)], most);
    case 1: { /* 4 to 16 times a power of two: whole vectors, blocks of 13 limbs, transforms */
        size_t factor = random_between(4, 16);
        return near(factor << (bit_length(most / factor | 1) - 1), most);
    }
    case 2:
        return random_between(1, most);
    default:
        return log_uniform(most);
    }
}

static size_t least_preferred = SIZE_MAX;

void random_prefer_sizes_from(size_t least)
{
    least_preferred = least;
}

size_t random_size(size_t most)
{
    if (most >= least_preferred)
        return random_between(least_preferred, most);
    size_t cap = COMMON_LIMBS;
    while (cap < most && random_between(1, 100) <= 42)
        cap *= 2;
    return size_up_to(min_size(cap, most));
}

size_t random_shorter(size_t n)
{
    return one_in(3) ? n + 1 - (one_in(2) ? 1 : log_uniform(n)) : size_up_to(n);
}

static void flip_bit(limb *x, size_t bit)
{
    x[bit / LIMB_BITS] ^= (limb)1 << bit % LIMB_BITS;
}

static void fill_runs(limb *x, size_t n)
{
    size_t longest = log_uniform(n * LIMB_BITS) + LIMB_BITS, next = random_between(0, longest);
    limb level = one_in(2) ? LIMB_MAX : 0;
    for (size_t i = 0; i < n; i++) {
        x[i] = level;
        for (; next < (i + 1) * LIMB_BITS; next += random_between(1, longest)) {
            x[i] ^= LIMB_MAX << next % LIMB_BITS;
            level = ~level;
        }
    }
}

void random_fill(limb *x, size_t n)
{
    static const limb EXTREMES[] = {0, 1, LIMB_MAX / 2, LIMB_MAX / 2 + 1, LIMB_MAX - 1, LIMB_MAX};
    size_t pattern = random_between(0, 9);
    if (pattern <= 2) {
        memset(x, pattern == 0 ? 0 : 0xff, n * sizeof(limb));
        for (size_t flips = pattern == 2 ? 0 : random_between(0, 3); flips > 0 && n > 0; flips--)
            flip_bit(x, random_between(0, n * LIMB_BITS - 1));
    } else if (pattern <= 5 && n > 0) {
        fill_runs(x, n);
    } else {
        for (size_t i = 0; i < n; i++)
            x[i] = pattern == 6 ? EXTREMES[random_between(0, 5)] : random_limb();
    }
}

void random_fill_to_top(limb *x, size_t n)
{
    random_fill(x, n);
    if (one_in(2))
        x[n - 1] >>= random_between(0, LIMB_BITS - 1);
    if (x[n - 1] == 0)
        x[n - 1] = (limb)1 << (one_in(2) ? LIMB_BITS - 1 : random_between(0, LIMB_BITS - 1));
}
