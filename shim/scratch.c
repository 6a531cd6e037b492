/* An arena that is on loan when a call begins has one of two stories. A signal handler has
 * interrupted its borrower, which will go on; or a handler has jumped out of it, for good. So the
 * borrower keeps a token on its stack, and the arena is taken back only once that token has been
 * overwritten. Until then another arena serves, and when all are out, GMP does the work.
 *
 * Memory comes straight from mmap, so there is no lock for a jump or a fork to leave held. */
#include "shim/scratch.h"

#include <errno.h>
#include <linux/futex.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    ARENAS = 4,
    TOKEN = 0x5ca7c4ed, /* any unlikely value */
    PAGE = 4 << 10,
    HUGE_PAGE = 2 << 20,
    KEPT_BYTES = 128 << 20,      /* the most that a thread keeps: a million-limb product's */
    KEPT_UNDER_LIMIT = HUGE_PAGE /* under `ulimit -v` or `-d`, where the host may need the room */
};

struct arena {
    void *memory;
    size_t bytes;
    bool keep;
    const volatile uint32_t *token_address; /* null unless on loan */
};

static _Thread_local struct arena arenas[ARENAS];

static pthread_key_t thread_exit_key;
static bool has_thread_exit_key;

static void release(struct arena *arena)
{
    if (arena->memory != NULL)
        munmap(arena->memory, arena->bytes);
    *arena = (struct arena){0};
}

static void release_all(void *unused)
{
    (void)unused;
    for (size_t i = 0; i < ARENAS; i++)
        release(&arenas[i]);
}

static void create_thread_exit_key(void)
{
    has_thread_exit_key = pthread_key_create(&thread_exit_key, release_all) == 0;
}

static bool will_release_at_thread_exit(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_thread_exit_key);
    return has_thread_exit_key && pthread_setspecific(thread_exit_key, arenas) == 0;
}

/* The kernel does the comparing, because the borrower's stack may be unmapped by now. */
static bool is_abandoned(const struct arena *arena, const struct loan *newcomer)
{
    if (arena->token_address == &newcomer->token)
        return true;
    long status = syscall(SYS_futex, arena->token_address, FUTEX_CMP_REQUEUE_PRIVATE, 0, NULL,
                          &newcomer->token, TOKEN);
    return status < 0 && (errno == EAGAIN || errno == EFAULT);
}

static bool memory_is_limited(void)
{
    struct rlimit space, data;
    return getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur != RLIM_INFINITY ||
           getrlimit(RLIMIT_DATA, &data) != 0 || data.rlim_cur != RLIM_INFINITY;
}

/* Sizes are rounded up, so that growing operands seldom map again. */
static bool map(struct arena *arena, size_t bytes)
{
    size_t most_kept = memory_is_limited() ? KEPT_UNDER_LIMIT : KEPT_BYTES;
    if (bytes <= most_kept)
        bytes = (size_t)1 << bit_length(max_size(bytes, PAGE) - 1);
    else
        bytes = ceil_div(bytes, HUGE_PAGE) * HUGE_PAGE;
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return false;
    if (bytes > HUGE_PAGE)
        madvise(memory, bytes, MADV_HUGEPAGE);
    arena->memory = memory;
    arena->bytes = bytes;
    arena->keep = bytes <= most_kept && will_release_at_thread_exit();
    return true;
}

/* The order of the stores lets a signal handler come between any two. */
static void *lend(struct arena *arena, struct loan *loan)
{
    loan->arena = arena;
    loan->token = TOKEN;
    atomic_signal_fence(memory_order_seq_cst);
    arena->token_address = &loan->token;
    atomic_signal_fence(memory_order_seq_cst);
    return (char *)arena->memory + SCRATCH_KEEPSAKE_BYTES;
}

/* Signals wait while the books are changed. */
struct quiet {
    sigset_t host_mask;
    int host_errno;
};

static void begin_quiet(struct quiet *quiet)
{
    sigset_t all;
    sigfillset(&all);
    quiet->host_errno = errno;
    pthread_sigmask(SIG_BLOCK, &all, &quiet->host_mask);
}

static void end_quiet(const struct quiet *quiet)
{
    errno = quiet->host_errno;
    pthread_sigmask(SIG_SETMASK, &quiet->host_mask, NULL);
}

static NOINLINE void *borrow_afresh(struct loan *loan, size_t bytes)
{
    struct quiet quiet;
    begin_quiet(&quiet);
    struct arena *spare = NULL;
    for (struct arena *arena = arenas + ARENAS; arena-- > arenas;)
        if (arena->token_address == NULL || is_abandoned(arena, loan)) {
            release(arena);
            spare = arena;
        }
    void *memory = NULL;
    if (spare != NULL && map(spare, bytes))
        memory = lend(spare, loan);
    end_quiet(&quiet);
    return memory;
}

void *scratch_borrow(struct loan *loan, size_t bytes)
{
    bytes += SCRATCH_KEEPSAKE_BYTES;
    for (struct arena *arena = arenas; arena < arenas + ARENAS; arena++) {
        if (arena->token_address != NULL || arena->bytes < bytes)
            continue;
        void *memory = lend(arena, loan);
        if (LIKELY(arena->bytes >= bytes)) /* a handler may just have replaced it */
            return memory;
        arena->token_address = NULL;
    }
    return borrow_afresh(loan, bytes);
}

void *scratch_keepsake(const struct loan *loan)
{
    return loan->arena->memory;
}

static NOINLINE void give_back(struct arena *arena)
{
    struct quiet quiet;
    begin_quiet(&quiet);
    release(arena);
    end_quiet(&quiet);
}

void scratch_return(struct loan *loan)
{
    atomic_signal_fence(memory_order_seq_cst);
    if (LIKELY(loan->arena->keep))
        loan->arena->token_address = NULL;
    else
        give_back(loan->arena);
    atomic_signal_fence(memory_order_seq_cst);
    loan->token = 0;
}
