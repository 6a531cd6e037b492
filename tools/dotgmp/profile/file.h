/* The command's side of shim/core/profile_file.h. There is one file at a time. */
#ifndef DOTGMP_TOOL_PROFILE_FILE_H
#define DOTGMP_TOOL_PROFILE_FILE_H

#include "shim/core/profile_file.h"
#include "tools/dotgmp/job/job.h"

/* Makes an empty file, and has `job` name it. */
struct profile_file *profile_file_open(struct job *job, bool wants_sizes);
void profile_file_close(void);

const char *profile_file_path(void);

#endif
