# Benchmarks of whole programs. ONLY="pi php-rsa" picks workloads, or categories of the suite.

$(BUILD)/tools/suite/%.o: tools/suite/%.c
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(BUILD)/suite: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tools/suite/*.c))
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@ -lgmp -lm

.PHONY: bench-apps bench-suite
bench-apps: all
	@tools/apps/run.sh $(BUILD)/dotgmp $(ONLY)

bench-suite: $(BUILD)/suite $(BUILD)/libdotgmp.so
	@$(BUILD)/suite $(BUILD)/libdotgmp.so $(ONLY)

test-programs: $(BUILD)/suite
