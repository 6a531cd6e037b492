#include "shim/verify.h"

#include "shim/message.h"
#include "shim/reach/loader.h"

#include <string.h>

static size_t result_limbs(const struct verification *check)
{
    return check->results.array[0].limbs + check->results.array[1].limbs;
}

enum direction { SAVE, RESTORE };

static void copy_results(const struct results *results, limb *copy, enum direction direction)
{
    for (size_t i = 0; i < 2 && results->array[i].limbs > 0; i++) {
        limb *array = results->array[i].start;
        size_t bytes = results->array[i].limbs * sizeof(limb);
        memcpy(direction == SAVE ? copy : array, direction == SAVE ? array : copy, bytes);
        copy += results->array[i].limbs;
    }
}

bool verify_begin(struct verification *check, enum function function, size_t size,
                  struct results results)
{
    check->function = function;
    check->size = size;
    check->results = results;
    size_t limbs = result_limbs(check);
    if (limbs > VERIFY_STACK_LIMBS && !scratch_acquire(&check->large, 2 * limbs * sizeof(limb)))
        return false;
    check->before = limbs <= VERIFY_STACK_LIMBS ? check->small : check->large.memory;
    check->ours = check->before + limbs;
    copy_results(&results, check->before, SAVE);
    return true;
}

void verify_ours(struct verification *check, limb returned)
{
    check->our_return = returned;
    copy_results(&check->results, check->ours, SAVE);
    copy_results(&check->results, check->before, RESTORE);
}

limb verify_theirs(struct verification *check, limb returned)
{
    limb *theirs = check->before;
    copy_results(&check->results, theirs, SAVE);
    size_t limbs = result_limbs(check);
    if (memcmp(theirs, check->ours, limbs * sizeof(limb)) != 0 ||
        (check->results.returns && returned != check->our_return)) {
        warn_user("MISMATCH: mpn_%s differs from GMP, with an operand of %zu limbs and a result "
                  "of %zu limbs",
                  functions[check->function].name, check->size, limbs);
        ((void (*)(void))libc_function("abort"))();
    }
    if (check->before != check->small)
        scratch_release(&check->large);
    return returned;
}
