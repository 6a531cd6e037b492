#ifndef DOTGMP_TOOL_VARIABLES_H
#define DOTGMP_TOOL_VARIABLES_H

/* A message for each DOTGMP_* variable that is not a setting, in our environment or assigned among
 * the command's words. The list ends with null. */
const char **unknown_variables(char *const *command);

#endif
