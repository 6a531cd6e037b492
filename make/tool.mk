# The dotgmp command, and `make demo`.

TOOL_SOURCES := $(wildcard tools/dotgmp/*.c tools/dotgmp/*/*.c) $(HARNESS_SOURCES) shim/core/cpu.c shim/gmp/functions.c

$(BUILD)/tool/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(BUILD)/dotgmp: $(TOOL_SOURCES:%.c=$(BUILD)/tool/%.o)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@ -lm -ldl

all: $(BUILD)/dotgmp

# One that takes any CPU for fit, so that `dotgmp tune` is tested on the plain-C twin.
$(BUILD)/portable/dotgmp: $(subst /tool/shim/cpu,/portable/shim/cpu,$(TOOL_SOURCES:%.c=$(BUILD)/tool/%.o))
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@ -lm -ldl

test-programs: $(BUILD)/portable/dotgmp

-include $(TOOL_SOURCES:%.c=$(BUILD)/tool/%.d)

.PHONY: demo
demo: all
	@command -v pi >/dev/null || { echo 'The demo runs pi. Try: make setup demo' >&2; exit 1; }
	@echo; echo "A million digits from Debian's unmodified pi, without and with dotgmp."; echo
	$(BUILD)/dotgmp ab -- pi 1000000
