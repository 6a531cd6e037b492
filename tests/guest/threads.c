/* The host's steps that use threads. Each takes the name of the plugin's function to call. */
#include "tests/guest/host.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RACERS = 16, FORKS = 8, SMALL_STACK_BYTES = 32 * 1024, PATIENCE_SECONDS = 20 };

static plugin_function *function;
static pthread_barrier_t starting_line;

static void *call_once(void *result)
{
    *(unsigned long *)result = function();
    return NULL;
}

static void *race(void *result)
{
    pthread_barrier_wait(&starting_line);
    return call_once(result);
}

/* Returns the low bits of what the function gave a child. */
static int call_in_child(void)
{
    pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        _exit((int)(function() % 256));
    }
    int status;
    REQUIRE(child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status));
    return WEXITSTATUS(status);
}

void race_and_fork(const char *name)
{
    pthread_t racers[RACERS];
    unsigned long results[RACERS];
    function = host_symbol(name);
    pthread_barrier_init(&starting_line, NULL, RACERS + 1);
    for (size_t i = 0; i < RACERS; i++)
        REQUIRE(pthread_create(&racers[i], NULL, race, &results[i]) == 0);
    pthread_barrier_wait(&starting_line);
    for (size_t i = 0; i < FORKS; i++)
        printf("child %x\n", call_in_child());
    for (size_t i = 0; i < RACERS; i++) {
        pthread_join(racers[i], NULL);
        printf("thread %lx\n", results[i]);
    }
}

void call_on_small_stack(const char *name)
{
    pthread_t thread;
    pthread_attr_t attributes;
    unsigned long result;
    bool on_twin = getenv("DOUBLE_THE_STACK") != NULL;
    function = host_symbol(name);
    pthread_attr_init(&attributes);
    REQUIRE(pthread_attr_setstacksize(&attributes, (size_t)SMALL_STACK_BYTES << on_twin) == 0);
    REQUIRE(pthread_create(&thread, &attributes, call_once, &result) == 0);
    pthread_join(thread, NULL);
    printf("%s %lx\n", name, result);
}

static pthread_t caller;
static atomic_bool stopping;

static void *call_until_stopped(void *first)
{
    unsigned long expected = *(unsigned long *)first = function();
    pthread_barrier_wait(&starting_line);
    while (!stopping)
        REQUIRE(function() == expected);
    return NULL;
}

/* Leaves a thread calling the function, through the later steps and perhaps through exit. */
void keep_calling(const char *name)
{
    unsigned long first;
    function = host_symbol(name);
    pthread_barrier_init(&starting_line, NULL, 2);
    REQUIRE(pthread_create(&caller, NULL, call_until_stopped, &first) == 0);
    pthread_barrier_wait(&starting_line);
    printf("%s %lx\n", name, first);
}

void stop_calling(const char *unused)
{
    (void)unused;
    stopping = true;
    pthread_join(caller, NULL);
}
