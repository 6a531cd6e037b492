# The kernel checker: once on the library's own objects, and once on the portable back end with
# every bound asserted, under the sanitizers.

CHECKER_SOURCES += $(wildcard tests/checker/*.c)
CHECKER_FLAGS := -Wno-missing-field-initializers -Wno-psabi
SANITIZED := $(PORTABLE_FLAGS) -DDOTGMP_CHECKING -O1 -g1 -fsanitize=address,undefined \
	-fno-sanitize-recover=all

$(BUILD)/tests/checker/%.o: tests/checker/%.c $(FLAGS_FILE)
	$(TEST_COMPILE) $(CHECKER_FLAGS) $(AVX512_FLAGS) -c $< -o $@

$(BUILD)/sanitized/%.o: %.c $(FLAGS_FILE)
	$(TEST_COMPILE) $(CHECKER_FLAGS) $(SANITIZED) -c $< -o $@

$(BUILD)/checker: $(patsubst %.c,$(BUILD)/%.o,$(CHECKER_SOURCES) $(KERNEL_SOURCES))
	$(LINK) $^ -o $@

$(BUILD)/sanitized/checker: $(patsubst %.c,$(BUILD)/sanitized/%.o,$(CHECKER_SOURCES) $(KERNEL_SOURCES))
	$(LINK) $(SANITIZED) $^ -o $@

.PHONY: test-kernel
test-kernel: ## the checker, or with ONLY="add mul" those rows
test-kernel: $(BUILD)/sanitized/checker $(if $(HAS_IFMA),$(BUILD)/checker)
	$(foreach checker,$^,$(checker) $(ONLY) &&) true

test-programs: $(BUILD)/checker $(BUILD)/sanitized/checker
