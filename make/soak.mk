# Long randomised runs: `make soak SECONDS=1800 SEED=7 THREADS=4 ONLY="mul sqr"`, and `make fuzz`.

SECONDS ?= 60
SEED ?= 1
THREADS ?= 4
FUZZ_CC ?= clang

# It names no GMP symbol, but finds them in the global scope as a program's own calls would.
$(BUILD)/tests/soak/soak: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/soak/*.c) shim/gmp/functions.c)
	$(LINK) $^ -o $@ -pthread -ldl -lrt -Wl,--no-as-needed -lgmp

FUZZ_SOURCES := tests/fuzz/settings.c shim/core/settings.c shim/gmp/functions.c shim/core/message.c \
	shim/gmp/siblings.c shim/core/host.c shim/core/cpu.c kernels/thresholds.c

$(BUILD)/tests/fuzz/settings: $(FUZZ_SOURCES) $(wildcard shim/*/*.h) kernels/thresholds.h $(FLAGS_FILE)
	$(call step,CC)$(FUZZ_CC) $(PROJECT_FLAGS) $(WARNINGS) -O1 -g -fsanitize=fuzzer,address,undefined \
		-fno-sanitize-recover=all $(FUZZ_SOURCES) -o $@

$(BUILD)/tests/settings/in_force: $(patsubst %.c,$(BUILD)/%.o,tests/settings/in_force.c \
		$(filter-out tests/%,$(FUZZ_SOURCES)))
	$(LINK) $^ -o $@

.PHONY: soak fuzz
soak: $(BUILD)/tests/soak/soak $(BUILD)/libdotgmp.so ## random calls against stock GMP, for SECONDS
	LD_PRELOAD=$(BUILD)/libdotgmp.so $< -t $(SECONDS) -s $(SEED) -j $(THREADS) $(SOAK_FLAGS) $(ONLY)

# The parsers compare by hand, which hides their words from libFuzzer: the dictionary has them.
fuzz: $(BUILD)/tests/fuzz/settings $(BUILD)/tests/programs/tables ## libFuzzer on the settings, for SECONDS
	{ $(word 2,$^) functions; $(word 2,$^) thresholds; echo all none stderr true off mpn_; } | \
		tr ' ' '\n' | sed 's/.*/"&"/' >$<.dict
	$< -dict=$<.dict -max_total_time=$(SECONDS) -seed=$(SEED) -max_len=5000 -len_control=20 \
		-close_fd_mask=2 -verbosity=0 -print_final_stats=1 -artifact_prefix=$(<D)/

test-programs: $(BUILD)/tests/settings/in_force $(BUILD)/tests/soak/soak
