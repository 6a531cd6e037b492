#include "kernels/thresholds.h"

struct thresholds thresholds = {
#define X(name, standard, least, most) .name = (standard),
    DOTGMP_THRESHOLDS(X)
#undef X
};
