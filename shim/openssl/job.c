#include "shim/openssl/job.h"

#include "kernels/mul/mul.h"
#include "shim/entry/observe.h"

#include <string.h>

static size_t result_count(const struct job *job)
{
    return job->results[1] != NULL ? 2 : 1;
}

/* Each value has the spare limb that write_number() needs. */
static size_t values_bytes(const struct job *job)
{
    return result_count(job) * bytes_for_limbs(job->n + 1);
}

static void finish(struct job *job)
{
    wipe_memory(job->scratch.memory, values_bytes(job) + job->numbers_bytes);
    scratch_release(&job->scratch);
}

/* All that sees a secret happens in here. */
static void compute_and_write(void *context, struct stack_mark *mark)
{
    struct job *job = context;
    job->computed = job->written = job->compute(job, mark);
    for (size_t i = 0; i < result_count(job) && job->written && !settings.verify; i++)
        job->written = write_number(job->results[i], job->values[i], job->n, job->call);
}

bool job_run(struct job *job)
{
    if (job->compute == NULL)
        return false;
    for (size_t i = 0; i < result_count(job); i++)
        if (has_flag(job->results[i], BN_FLG_STATIC_DATA, job->call))
            return false; /* it cannot grow by the spare limb */
    if (!scratch_acquire(&job->scratch, values_bytes(job) + job->numbers_bytes + job->kernel_bytes))
        return false;
    void *memory = job->scratch.memory;
    for (size_t i = 0; i < result_count(job); i++)
        job->values[i] = take_limbs(&memory, job->n + 1);
    job->numbers = memory;
    job->kernel_memory = (char *)memory + job->numbers_bytes;
    call_and_wipe(compute_and_write, job);
    if (!job->computed || !settings.verify)
        finish(job);
    return job->computed;
}

/* The operands, which take at least n limbs, have served their turn. */
static void compare(void *context, struct stack_mark *mark)
{
    struct job *job = context;
    mark_stack(mark);
    for (size_t i = 0; i < result_count(job); i++)
        job->computed &= read_number(job->numbers, job->n, job->results[i], job->call) &&
                         memcmp(job->numbers, job->values[i], job->n * LIMB_BYTES) == 0;
}

limb job_verify(struct job *job, limb status)
{
    if ((int)status != 0)
        call_and_wipe(compare, job);
    finish(job);
    if (!job->computed)
        verify_fail(job->call->observation, job->n);
    return status;
}
