/* DOTGMP_PROFILE: the library's side of profile_file.h. After profile_start(), nothing here makes a
 * system call. Without a file, nothing here does anything. */
#ifndef DOTGMP_SHIM_CORE_PROFILE_H
#define DOTGMP_SHIM_CORE_PROFILE_H

#include "shim/core/host.h"
#include "shim/core/table.h"

#include <stdatomic.h>

/* The settings have been read. */
void profile_start(void);

bool profile_is_on(void);

/* It lives in the call's own frame, whose address tells how calls nest. */
struct profiled_call {
    struct profile_thread *thread; /* null if the call is not profiled */
    uint32_t resumed;              /* the activity that the thread returns to */
};

void profile_enter(struct profiled_call *call, size_t function, size_t size, bool accelerated);
void profile_fell_back(const struct profiled_call *call, size_t function, size_t size);
void profile_leave(const struct profiled_call *call);

/* A run that is timed counts only its outermost calls, and must not be slowed by the many within
 * them, which stock code makes more of than ours. It keeps here the frame of each thread's
 * outermost call. A call that misses its hint is only slower. */
enum { FRAME_HINT_BITS = 6, NEAR_FRAME_BYTES = 1 << 16 };
extern __attribute__((visibility("hidden"))) struct frame_hint {
    _Alignas(64) _Atomic uintptr_t frame;
} frame_hints[1 << FRAME_HINT_BITS];

INLINE bool profile_passes_over_this_call(void)
{
    uintptr_t here;
    __asm__("mov %%rsp, %0" : "=r"(here));
    const struct frame_hint *hint = &frame_hints[thread_hash(FRAME_HINT_BITS)];
    return atomic_load_explicit(&hint->frame, memory_order_relaxed) - here < NEAR_FRAME_BYTES;
}

void profile_mismatch(size_t function, size_t size);

/* A copy was found. Keeps its note, unless another process has left the same. */
void profile_note(const char *text);

#endif
