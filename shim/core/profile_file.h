/* The file that the dotgmp command names in DOTGMP_PROFILE, and that every process of its job maps
 * shared as it starts. What is stored there needs no system call and no orderly exit, and the
 * command can read it at any time. The layout is private to one version of the two. */
#ifndef DOTGMP_SHIM_CORE_PROFILE_FILE_H
#define DOTGMP_SHIM_CORE_PROFILE_FILE_H

#include <stdbool.h>
#include <stdint.h>

#define PROFILE_MAGIC UINT64_C(0x0150504d47544f44) /* "DOTGMPP", and the layout's version */

enum {
    /* The job inherits the file here too, for a sandbox that hides its name. */
    PROFILE_DESCRIPTOR = 229,
    PROFILE_FUNCTIONS = 192,
    PROFILE_SIZE_CLASSES = 40, /* class k holds the sizes from 2^k to 2^(k+1) - 1 */
    PROFILE_THREADS = 512,
    PROFILE_NOTES = 32,
};

/* What a thread is doing. From IN_FUNCTION on, there are two values for each row of `functions`:
 * forwarded, and then accelerated. */
enum { IN_HOST, IN_COUNTING, IN_FUNCTION, ACTIVITIES = IN_FUNCTION + 2 * PROFILE_FUNCTIONS };

struct profile_function {
    _Atomic uint64_t key; /* a hash of the name, or 0 while the row is free */
    char name[48];
    _Atomic uint64_t scalar_from; /* the least size that DOTGMP_SCALAR takes, or 0 if none */
    _Atomic int64_t calls[PROFILE_SIZE_CLASSES][2]; /* forwarded, accelerated */
};

/* A cache line that one thread writes. A thread that finds none free shares another's. */
struct profile_thread {
    /* The low half is its ID in its own namespace, by which the command frees the slot. The high
     * half tells apart the threads of several namespaces. */
    _Alignas(64) _Atomic uint64_t owner;
    _Atomic uint32_t activity;
    /* Calls made within another interposed call depend on who serves that one. */
    _Atomic uint64_t outermost_calls;
    _Atomic uintptr_t outermost_frame; /* 0 between them */
};

/* A `# gmp` line, as in DOTGMP_STATS. */
struct profile_note {
    _Atomic bool is_written;
    char text[1023];
};

struct profile_file {
    uint64_t magic;
    bool wants_sizes; /* without them, a call costs no atomic operation */
    _Atomic bool was_mapped, was_disabled, was_scalar;
    _Atomic bool scalar_would_pay; /* on the CPU of a process with GMP, and no kernels in use */
    _Atomic uint32_t mismatch;     /* 1 + the row of a function that failed DOTGMP_VERIFY */
    _Atomic uint64_t mismatch_limbs;
    _Atomic uint32_t note_count;
    struct profile_note notes[PROFILE_NOTES];
    struct profile_function functions[PROFILE_FUNCTIONS];
    struct profile_thread threads[PROFILE_THREADS];
};

#endif
