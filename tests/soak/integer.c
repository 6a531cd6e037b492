#include "tests/soak/integer.h"

#include "tests/soak/random.h"
#include "tests/soak/trial.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_INTEGERS = 6 };

static _Thread_local struct integer integers[MAX_INTEGERS], before[MAX_INTEGERS];
static _Thread_local struct integer first_values[MAX_INTEGERS];
static _Thread_local limb *buffers[MAX_INTEGERS];
static _Thread_local bool is_result[MAX_INTEGERS];
static _Thread_local size_t count;

static bool is_in_a_buffer(const void *limbs)
{
    for (size_t i = 0; i < count; i++)
        if (limbs == buffers[i])
            return true;
    return false;
}

static void *reallocate(void *memory, size_t old_bytes, size_t bytes)
{
    if (is_in_a_buffer(memory))
        return memcpy(malloc(bytes), memory, min_size(old_bytes, bytes));
    return realloc(memory, bytes);
}

static void release(void *memory)
{
    if (!is_in_a_buffer(memory))
        free(memory);
}

/* The stock copy has a libc of its own, which knows nothing of our threads, so it needs one too. */
void integers_start(void)
{
    struct arguments allocator = ARGUMENTS(malloc, reallocate, release);
    call_function(stock_function("mp_set_memory_functions"), allocator);
    call_function(preloaded_function("mp_set_memory_functions"), allocator);
}

static struct integer *with_room(size_t n, size_t room)
{
    assert(count < MAX_INTEGERS);
    buffers[count] = buffer(max_size(room, 1));
    is_result[count] = false;
    if (n > 0)
        random_fill_to_top(buffers[count], n);
    integers[count] = (struct integer){(int)room, signed_size(n, one_in(2)), buffers[count]};
    return &integers[count++];
}

struct integer *integer(size_t n)
{
    return with_room(n, n + random_between(0, 2));
}

struct fraction *fraction(size_t numerator_n, size_t denominator_n)
{
    struct integer *numerator = integer(numerator_n);
    integer(denominator_n)->size = (int)denominator_n;
    return (struct fraction *)numerator;
}

struct integer *result(struct integer *z)
{
    is_result[z - integers] = true;
    return z;
}

struct integer *new_result(size_t n)
{
    size_t room = random_between(one_in(4) ? 0 : n, n + 2);
    return result(with_room(random_between(0, room), room));
}

void integers_begin(void)
{
    count = 0;
}

void integers_before_calls(void)
{
    memcpy(before, integers, sizeof before);
}

bool integers_after_call(bool is_first)
{
    bool same = true;
    for (size_t i = 0; i < count; i++) {
        struct integer *z = &integers[i], *first = &first_values[i];
        size_t bytes = limb_count(z) * sizeof(limb);
        if (is_first)
            *first = (struct integer){z->room, z->size, memcpy(malloc(bytes + 1), z->limbs, bytes)};
        else {
            same &= z->size == first->size && memcmp(z->limbs, first->limbs, bytes) == 0;
            free(first->limbs);
        }
    }
    for (size_t i = 0; i < count; i++) {
        struct integer *z = &integers[i];
        release(z->limbs);
        *z = before[i];
        if (is_result[i])
            memset(z->limbs, 0, (size_t)z->room * sizeof(limb));
    }
    return same;
}
