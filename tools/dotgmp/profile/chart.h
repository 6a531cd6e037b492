#ifndef DOTGMP_TOOL_CHART_H
#define DOTGMP_TOOL_CHART_H

#include "tools/dotgmp/profile/profile.h"

/* The calls by function, with their sizes and their shares of the run's time. */
void print_chart(const struct profile *profile);

/* In limbs: "2-65.5k". */
const char *sizes_of(const struct function_total *total);

/* What `time->outside` holds. */
const char *name_of_outside(const struct time_shares *time);

#endif
