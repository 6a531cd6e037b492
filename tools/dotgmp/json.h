/* JSON on standard output. A null key makes an element of an array, or the outermost object. */
#ifndef DOTGMP_TOOL_JSON_H
#define DOTGMP_TOOL_JSON_H

#include <stdbool.h>

void json_begin(const char *key, char bracket);
void json_end(char bracket);

/* A null string, and a number that is not finite, become null. */
void json_string(const char *key, const char *value);
void json_number(const char *key, double value);
void json_boolean(const char *key, bool value);

#endif
