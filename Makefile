# `make` builds the library and the command. Each file under make/ adds the targets of one job.

VERSION := 0.1.0
# WITHOUT_IFMA=1 builds and tests as if this CPU lacked it.
BUILD ?= build$(if $(WITHOUT_IFMA),/without-ifma)
CFLAGS ?= -O2 -g

# `make lint` sets WERROR=-Werror. Users' builds never fail on a warning.
WARNINGS := -Wall -Wextra -Wconversion $(WERROR)
PROJECT_FLAGS := -std=gnu11 -D_GNU_SOURCE -DDOTGMP_VERSION='"$(VERSION)"' -I.
PROJECT_FLAGS += $(if $(WITHOUT_IFMA),-DDOTGMP_WITHOUT_IFMA)
COMPILE = $(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

.PHONY: all clean
.DELETE_ON_ERROR:
all:

include make/library.mk
include $(filter-out make/library.mk,$(sort $(wildcard make/*.mk)))

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/*.d $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
