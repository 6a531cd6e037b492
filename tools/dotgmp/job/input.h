/* The same standard input for every run.
 *
 * A file is rewound. A stream is recorded, but only as fast as a run takes it, so an endless pipe
 * does no harm, and nor does one that stays open and silent. */
#ifndef DOTGMP_TOOL_INPUT_H
#define DOTGMP_TOOL_INPUT_H

#include <poll.h>
#include <stdbool.h>
#include <sys/types.h>

struct input {
    int file;   /* the input, or the recording of it */
    int stream; /* -1 for a file, and once the stream has ended */
    bool is_recording;
    off_t start, recorded, fed;
    int feed; /* the pipe to the present run, or -1 */
};

/* With no path, standard input. A terminal counts as empty. */
struct input input_open(const char *path);

/* Returns a new descriptor for the run to read. */
int input_begin_run(struct input *input);

/* While a run lasts: poll for input_wanted(), then call input_pump(). */
struct pollfd input_wanted(const struct input *input);
void input_pump(struct input *input);

void input_end_run(struct input *input);

#endif
