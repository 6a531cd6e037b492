#include "shim/core/profile.h"

#include "shim/core/profile_file.h"
#include "shim/core/settings.h"
#include "shim/core/stats.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* For what only one thread writes, and the command reads at its leisure. */
#define GET(object) atomic_load_explicit(&(object), memory_order_relaxed)
#define SET(object, value) atomic_store_explicit(&(object), value, memory_order_relaxed)

_Static_assert((int)SIZE_CLASSES == (int)PROFILE_SIZE_CLASSES, "both count by size_class()");

enum { MOST_PROBES = 16 };

struct frame_hint frame_hints[1 << FRAME_HINT_BITS];

static struct profile_file *file;
static uint32_t row_of[MAX_FUNCTIONS];
static uint32_t first_thread_id;

static struct profile_file *map_file(int fd)
{
    struct stat status;
    if (fstat(fd, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size != sizeof *file)
        return NULL;
    struct profile_file *mapped =
        mmap(NULL, sizeof *file, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    if (mapped->magic == PROFILE_MAGIC)
        return mapped;
    munmap(mapped, sizeof *file);
    return NULL;
}

/* Rows go by name, since a job may hold several of our libraries, each with its own table. */
static uint32_t claim_row(const char *name)
{
    uint64_t key = 1;
    for (const char *c = name; *c != '\0'; c++)
        key = key * 1000003 + (uint8_t)*c;
    uint32_t row = 0;
    for (; row < PROFILE_FUNCTIONS - 1; row++) {
        uint64_t found = 0;
        if (atomic_compare_exchange_strong(&file->functions[row].key, &found, key) || found == key)
            break;
    }
    struct profile_function *function = &file->functions[row];
    memcpy(function->name, name, min_size(strlen(name), sizeof function->name));
    return row;
}

/* Flags are only ever raised, since each speaks for any of the job's processes. */
static void describe_process(void)
{
    first_thread_id = (uint32_t)getpid();
    file->was_mapped = true;
    if (settings.scalar)
        file->was_scalar = true;
    for (size_t f = 0; f < function_count; f++) {
        row_of[f] = claim_row(functions[f].name);
        if (functions[f].needs <= CPU_SCALAR)
            file->functions[row_of[f]].scalar_from = max_size(function_cutoff(f), 1);
        if (settings.disabled[f])
            file->was_disabled = true;
    }
}

/* A process that outlives the command finds no file. That is no fault of its user's. */
void profile_start(void)
{
    if (settings.profile == NULL)
        return;
    int fd = open(settings.profile, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    file = map_file(fd >= 0 ? fd : PROFILE_DESCRIPTOR);
    if (fd >= 0)
        close(fd);
    if (file != NULL)
        describe_process();
}

bool profile_is_on(void)
{
    return file != NULL;
}

/* glibc keeps the kernel's ID at this place in the thread's descriptor. Before 2.34, it is 0 in a
 * program without libpthread. A wrong value would cost only the accuracy of the samples. */
static uint64_t thread_identity(void)
{
    uint32_t id;
    __asm__ volatile("mov %%fs:0x2d0, %0" : "=r"(id));
    return (uint64_t)thread_hash(32) << 32 | (id != 0 ? id : first_thread_id);
}

static struct profile_thread *own_slot(void)
{
    uint64_t self = thread_identity();
    size_t first = (self ^ self >> 32) % PROFILE_THREADS;
    for (size_t i = 0; i < MOST_PROBES; i++) {
        struct profile_thread *slot = &file->threads[(first + i) % PROFILE_THREADS];
        uint64_t owner = GET(slot->owner);
        if (owner == self ||
            (owner == 0 && atomic_compare_exchange_strong(&slot->owner, &owner, self)))
            return slot;
    }
    return &file->threads[first];
}

static void count(size_t function, size_t size, bool accelerated, int64_t calls)
{
    if (file->wants_sizes)
        file->functions[row_of[function]].calls[size_class(size)][accelerated] += calls;
}

static uint32_t activity_in(size_t function, bool accelerated)
{
    return IN_FUNCTION + 2 * row_of[function] + accelerated;
}

static void set_outermost(struct profile_thread *thread, uintptr_t frame)
{
    SET(thread->outermost_frame, frame);
    if (!file->wants_sizes && settings.stats[0] == '\0')
        SET(frame_hints[thread_hash(FRAME_HINT_BITS)].frame, frame);
}

void profile_enter(struct profiled_call *call, size_t function, size_t size, bool accelerated)
{
    if (file == NULL)
        return;
    struct profile_thread *thread = own_slot();
    *call = (struct profiled_call){thread, GET(thread->activity)};
    SET(thread->activity, IN_COUNTING);
    /* An outermost call whose frame is no higher than this one was left by a jump. */
    if ((uintptr_t)call >= GET(thread->outermost_frame)) {
        call->resumed = IN_HOST;
        set_outermost(thread, (uintptr_t)call);
        SET(thread->outermost_calls, GET(thread->outermost_calls) + 1);
    }
    count(function, size, accelerated, 1);
    SET(thread->activity, activity_in(function, accelerated));
}

void profile_fell_back(const struct profiled_call *call, size_t function, size_t size)
{
    if (call->thread == NULL)
        return;
    SET(call->thread->activity, IN_COUNTING);
    count(function, size, true, -1);
    count(function, size, false, 1);
    SET(call->thread->activity, activity_in(function, false));
}

void profile_leave(const struct profiled_call *call)
{
    if (call->thread == NULL)
        return;
    SET(call->thread->activity, call->resumed);
    if ((uintptr_t)call == GET(call->thread->outermost_frame))
        set_outermost(call->thread, 0);
}

void profile_mismatch(size_t function, size_t size)
{
    if (file == NULL)
        return;
    file->mismatch_limbs = size;
    file->mismatch = 1 + row_of[function];
}

void profile_note(const char *text)
{
    if (file == NULL)
        return;
    if (settings.level == CPU_BASELINE && cpu_has_fast_divider())
        file->scalar_would_pay = true;
    for (const struct profile_note *note = file->notes; note < file->notes + PROFILE_NOTES; note++)
        if (note->is_written && strncmp(note->text, text, sizeof note->text - 1) == 0)
            return;
    uint32_t i = file->note_count++;
    if (i < PROFILE_NOTES) {
        snprintf(file->notes[i].text, sizeof file->notes[i].text, "%s", text);
        file->notes[i].is_written = true;
    }
}
