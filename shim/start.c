#include "shim/start.h"

#include "shim/settings.h"
#include "shim/stats.h"

#include <errno.h>
#include <pthread.h>

static void start_once(void)
{
    int host_errno = errno;
    settings_read();
    stats_start();
    errno = host_errno;
}

__attribute__((constructor)) void shim_start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_once);
}
