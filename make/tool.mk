# The dotgmp command, and `make demo`.

TOOL_SOURCES := $(wildcard tools/dotgmp/*.c tools/dotgmp/*/*.c) $(HARNESS_SOURCES) \
    shim/gmp/functions.c kernels/thresholds.c

# The second takes any CPU for fit, so that `dotgmp tune` can be tested on the plain-C twin.
$(BUILD)/dotgmp $(BUILD)/portable/dotgmp: %/dotgmp: $(TOOL_SOURCES:%.c=$(BUILD)/%.o) %/shim/core/cpu.o
	$(LINK) $^ -o $@ -lm -ldl

all: $(BUILD)/dotgmp
test-programs: $(BUILD)/portable/dotgmp

.PHONY: demo
demo: all ## times a program without and with dotgmp
	@command -v pi >/dev/null || { echo 'The demo runs pi. Try: make setup demo' >&2; exit 1; }
	@echo; echo "A million digits from Debian's unmodified pi, without and with dotgmp."; echo
	$(BUILD)/dotgmp ab -- pi 1000000
