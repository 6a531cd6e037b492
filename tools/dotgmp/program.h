/* What the file of a command says about it. */
#ifndef DOTGMP_TOOL_PROGRAM_H
#define DOTGMP_TOOL_PROGRAM_H

#include <stdbool.h>

struct program {
    const char *path; /* of the interpreter, for a script */
    bool privileged;  /* set-uid, set-gid or with capabilities: the loader ignores LD_PRELOAD */
    bool is_32_bit;
    bool is_static;
    bool contains_gmp;
};

/* Finds `name` as execvp() does. What cannot be read stays false. */
struct program examine_program(const char *name);

/* execvp(), but a binary that the kernel refuses is not handed to the shell as a script. */
void execute(char *const *command);

/* A message for execute()'s failure with `error`. */
const char *why_not_executed(const char *name, int error);

#endif
