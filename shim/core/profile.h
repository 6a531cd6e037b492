/* DOTGMP_PROFILE: the library's side of profile_file.h. After profile_start(), nothing here makes a
 * system call. Without a file, nothing here does anything. */
#ifndef DOTGMP_SHIM_CORE_PROFILE_H
#define DOTGMP_SHIM_CORE_PROFILE_H

#include "shim/core/table.h"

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

void profile_mismatch(size_t function, size_t size);

/* Keeps a copy's note, unless another process has left the same. */
void profile_note(const char *text);

#endif
