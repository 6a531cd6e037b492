#include "shim/threads/helpers.h"

#include "shim/core/variables.h"

#include <errno.h>
#include <pthread.h>

enum {
    STACK_BYTES = 1 << 20, /* the host's thread-local storage and exit handlers may need it */
    MOST_STARTS_AT_ONCE = 8,
    MUSTERS_BEFORE_RETRY = 256,
};

/* Found by name, since importing them would need a later glibc, or libpthread. */
#define THREAD_FUNCTIONS(X)                                                                        \
    X(pthread_attr_init) X(pthread_attr_setstacksize) X(pthread_create) X(pthread_tryjoin_np)

static struct {
#define X(name) __typeof__(name) *(name);
    THREAD_FUNCTIONS(X)
#undef X
} glibc;

static struct helper {
    pthread_t thread;
    _Atomic enum { ABSENT, SERVING, LEAVING } state;
} helpers[MOST_THREADS - 1];

static void (*service)(void);
static size_t musters_to_skip; /* after the system has refused a thread */

bool helpers_prepare(void (*serve)(void), void *(*find)(const char *name))
{
    service = serve;
    bool found = true;
#define X(name) found &= (glibc.name = (__typeof__(name) *)find(#name)) != NULL;
    THREAD_FUNCTIONS(X)
#undef X
    return found;
}

static void *live(void *helper)
{
    service();
    ((struct helper *)helper)->state = LEAVING;
    return NULL;
}

static void start(struct helper *helper)
{
    pthread_attr_t attributes;
    glibc.pthread_attr_init(&attributes);
    glibc.pthread_attr_setstacksize(&attributes, STACK_BYTES);
    helper->state = SERVING;
    if (glibc.pthread_create(&helper->thread, &attributes, live, helper) != 0) {
        helper->state = ABSENT;
        musters_to_skip = MUSTERS_BEFORE_RETRY;
    }
}

/* A place is filled again only when its last thread is gone, and that is never waited for. */
bool helpers_muster(size_t wanted)
{
    int host_errno = errno;
    size_t started = 0;
    bool any = false;
    musters_to_skip -= musters_to_skip > 0;
    for (struct helper *helper = helpers; helper < helpers + wanted; helper++) {
        if (helper->state == LEAVING && glibc.pthread_tryjoin_np(helper->thread, NULL) == 0)
            helper->state = ABSENT;
        if (helper->state == ABSENT && musters_to_skip == 0 && started++ < MOST_STARTS_AT_ONCE)
            start(helper);
        any |= helper->state == SERVING;
    }
    errno = host_errno;
    return any;
}

void helpers_forget(void)
{
    for (size_t i = 0; i < MOST_THREADS - 1; i++)
        if (helpers[i].state != ABSENT)
            helpers[i].state = ABSENT;
}
