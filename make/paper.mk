# `make bench-paper`: the paper's own experiments.

PAPER_VARIANTS := $(BUILD)/tools/paper/sums.o $(BUILD)/tools/paper/products.o
$(PAPER_VARIANTS): PAPER_FLAGS := $(AVX512_FLAGS)

$(BUILD)/tools/paper/%.o: tools/paper/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(PAPER_FLAGS) -c $< -o $@

$(BUILD)/paper: $(PAPER_VARIANTS) \
		$(addprefix $(BUILD)/,tools/paper/main.o tools/paper/race.o kernels/linear/add.o shim/core/cpu.o)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@ -lgmp -lm

.PHONY: bench-paper
bench-paper: $(BUILD)/paper
	@$<

$(BUILD)/checker: $(PAPER_VARIANTS)
test-programs: $(BUILD)/paper
