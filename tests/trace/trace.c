#include "tests/trace/trace.h"

#include "tests/trace/step.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum { TRAP_FLAG = 0x100, MOST_STEPS = 1 << 24 };

/* The first trace is recorded, and the others are compared with it as they go. */
static struct {
    struct step *steps;
    size_t taken;
    bool recording;
    const char *fault;
    const void *culprit;
} trace;

void fill_secret(void *memory, size_t bytes, enum secret secret)
{
    unsigned char *byte = memory;
    for (size_t i = 0; i < bytes; i++)
        byte[i] = secret == RANDOM_SECRET ? (unsigned char)random()
                  : secret == ZERO_SECRET ? 0
                                          : 255;
}

static const char *take_step(const mcontext_t *state)
{
    struct step step, *wanted = &trace.steps[trace.taken];
    bool described = describe_step(&step, state) > 0;
    if (!trace.recording && step.instruction != wanted->instruction)
        return "a branch differs";
    trace.culprit = step.instruction;
    if (!described)
        return "an instruction is not understood";
    if (++trace.taken == MOST_STEPS)
        return "the call is too long";
    if (trace.recording)
        *wanted = step;
    return step.accesses == wanted->accesses ? NULL : "an address differs";
}

static void on_trap(int signal, siginfo_t *info, void *context)
{
    (void)signal, (void)info;
    mcontext_t *state = &((ucontext_t *)context)->uc_mcontext;
    trace.fault = take_step(state);
    if (trace.fault != NULL)
        state->gregs[REG_EFL] &= ~TRAP_FLAG;
}

/* Every trace ends with the same instructions here, so none is the beginning of another. */
static __attribute__((noinline)) void single_step(void (*call)(void))
{
    __asm__ volatile("pushfq; orq %0, (%%rsp); popfq" : : "i"(TRAP_FLAG) : "memory", "cc");
    call();
    __asm__ volatile("pushfq; andq %0, (%%rsp); popfq" : : "i"(~TRAP_FLAG) : "memory", "cc");
}

/* The place is in the form that addr2line takes. */
static void report_fault(const char *name)
{
    Dl_info object = {.dli_fname = "?"};
    dladdr(trace.culprit, &object);
    printf("%s: %s at step %zu, %s %#tx\n", name, trace.fault, trace.taken, object.dli_fname,
           (const char *)trace.culprit - (const char *)object.dli_fbase);
}

bool traces_agree(const char *name, void (*choose)(enum secret), void (*call)(void))
{
    struct sigaction action = {.sa_sigaction = on_trap, .sa_flags = SA_SIGINFO}, before;
    trace.steps = calloc(MOST_STEPS, sizeof *trace.steps);
    if (trace.steps == NULL || sigaction(SIGTRAP, &action, &before) != 0)
        abort();
    choose(RANDOM_SECRET);
    call();
    trace.fault = NULL;
    for (enum secret secret = 0; secret < SECRET_KINDS && trace.fault == NULL; secret++) {
        choose(secret);
        trace.recording = secret == 0;
        trace.taken = 0;
        single_step(call);
        if (trace.taken == 0 && trace.fault == NULL)
            trace.fault = "the trap flag does nothing";
    }
    sigaction(SIGTRAP, &before, NULL);
    free(trace.steps);
    if (trace.fault != NULL)
        report_fault(name);
    else
        printf("%s: same %zu steps\n", name, trace.taken);
    return trace.fault == NULL;
}
