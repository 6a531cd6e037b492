#include "kernels/tasks.h"

struct task_runner task_runner = {1, run_tasks_in_turn};

void run_tasks_in_turn(const struct tasks *tasks)
{
    for (size_t i = 0; i < tasks->count; i++)
        tasks->perform(tasks->context, i, 0);
}
