/* Bernstein and Yang's division steps. With f odd, one step takes (delta, f, g) to
 *
 *   (1 - delta, g, (g - f) / 2)              if delta > 0 and g is odd
 *   (1 + delta, f, (g + (g mod 2) f) / 2)    otherwise.
 *
 * From delta = 1 and numbers of d bits, (49 d + 80) / 17 steps leave g = 0 and f = +-gcd (their
 * theorem 11.2), and neither number grows on the way. The low limbs settle a batch of steps, which
 * is then applied to the whole numbers as a matrix. Those are signed, in n + 1 limbs. */
#include "kernels/gcd/divsteps.h"

#include "kernels/scalar.h"

enum { BATCH_STEPS = 62 };

typedef __int128 signed_double_limb;

INLINE limb all_if(limb bit)
{
    return opaque(-bit);
}

INLINE limb negated_if(limb x, limb mask)
{
    return (x ^ mask) - mask;
}

INLINE limb chosen(limb mask, limb if_all, limb if_none)
{
    return if_none ^ (mask & (if_all ^ if_none));
}

/* The twos that divide both, or 0 if both are zero. */
static size_t common_twos(const limb *a, const limb *b, size_t n)
{
    size_t twos = 0;
    for (size_t i = n; i-- > 0;) {
        limb both = a[i] | b[i], any = all_if((both | -both) >> (LIMB_BITS - 1));
        size_t lowest = (size_t)__builtin_ctzll(both | (limb)1 << (LIMB_BITS - 1));
        twos = chosen(any, i * LIMB_BITS + lowest, twos);
    }
    return twos;
}

enum direction { DOWN, UP };

/* Shifts by a secret count below 64 n: by each power of two in turn, keeping it or not. */
INLINE void shift_secretly(limb *x, size_t n, size_t count, enum direction direction)
{
    for (size_t by = 1; by < n * LIMB_BITS; by *= 2, count /= 2) {
        limb keep = all_if(count % 2);
        size_t limbs = by / LIMB_BITS, bits = by % LIMB_BITS;
        for (size_t done = 0; done < n; done++) {
            size_t i = direction == DOWN ? done : n - 1 - done;
            size_t from = direction == DOWN ? i + limbs : i - limbs;
            size_t beyond = direction == DOWN ? from + 1 : from - 1;
            limb near = from < n ? x[from] : 0, far = beyond < n && bits > 0 ? x[beyond] : 0;
            limb shifted = direction == DOWN ? near >> bits | far << -bits % LIMB_BITS
                                             : near << bits | far >> -bits % LIMB_BITS;
            x[i] = chosen(keep, shifted, x[i]);
        }
    }
}

/* 2^62 (f', g') = (ff f + fg g, gf f + gg g). The entries are signed, and in each row their sizes
 * add up to at most 2^62, since a step at most doubles that sum. */
struct batch {
    limb ff, fg, gf, gg;
};

static struct batch take_steps(limb *minus_delta, limb f, limb g)
{
    struct batch m = {1, 0, 0, 1};
    for (size_t step = 0; step < BATCH_STEPS; step++) {
        limb positive = all_if(*minus_delta >> (LIMB_BITS - 1)), odd = all_if(g % 2);
        limb swap = positive & odd;
        g += odd & negated_if(f, positive);
        m.gf += odd & negated_if(m.ff, positive);
        m.gg += odd & negated_if(m.fg, positive);
        f += swap & g; /* f + (g - f) */
        m.ff = 2 * (m.ff + (swap & m.gf));
        m.fg = 2 * (m.fg + (swap & m.gg));
        g /= 2;
        *minus_delta = negated_if(*minus_delta, swap) - 1;
    }
    return m;
}

/* Each sum stays within 2^126 + 2^63 of zero. */
static void apply_batch(struct batch m, limb *f, limb *g, size_t n)
{
    signed_double_limb next_f = 0, next_g = 0;
    limb f_below = 0, g_below = 0;
    for (size_t i = 0; i <= n; i++) {
        next_f +=
            (int64_t)m.ff * (signed_double_limb)f[i] + (int64_t)m.fg * (signed_double_limb)g[i];
        next_g +=
            (int64_t)m.gf * (signed_double_limb)f[i] + (int64_t)m.gg * (signed_double_limb)g[i];
        if (i > 0) {
            f[i - 1] = f_below | (limb)next_f << (LIMB_BITS - BATCH_STEPS);
            g[i - 1] = g_below | (limb)next_g << (LIMB_BITS - BATCH_STEPS);
        }
        f_below = (limb)next_f >> BATCH_STEPS;
        g_below = (limb)next_g >> BATCH_STEPS;
        next_f >>= LIMB_BITS;
        next_g >>= LIMB_BITS;
    }
    /* The top limbs hold only signs, and so do the bits that would have moved down to them. */
    f[n] = -(f_below % 2);
    g[n] = -(g_below % 2);
}

void secret_gcd(limb *a, limb *b, size_t n, struct stack_mark *mark)
{
    mark_stack(mark);
    size_t twos = common_twos(a, b, n);
    shift_secretly(a, n, twos, DOWN);
    shift_secretly(b, n, twos, DOWN);
    limb swap = all_if(~a[0] % 2);
    for (size_t i = 0; i < n; i++) {
        limb difference = swap & (a[i] ^ b[i]);
        a[i] ^= difference;
        b[i] ^= difference;
    }

    limb minus_delta = LIMB_MAX;
    a[n] = b[n] = 0;
    for (size_t steps = 0; steps < (49 * n * LIMB_BITS + 80) / 17; steps += BATCH_STEPS)
        apply_batch(take_steps(&minus_delta, a[0], b[0]), a, b, n);

    /* An odd number is negated by flipping all its bits but the lowest. */
    for (size_t i = 0; i < n; i++) {
        CHECK(b[i] == 0);
        a[i] ^= i == 0 ? a[n] << 1 : a[n];
    }
    shift_secretly(a, n, twos, UP);
}
