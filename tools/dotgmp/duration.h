#ifndef DOTGMP_TOOL_DURATION_H
#define DOTGMP_TOOL_DURATION_H

/* The value of the option just read, in seconds: "90", "1.5m", "2 hours", "1h30m" or "1:30:00". */
double duration_argument(const char *option);

#endif
