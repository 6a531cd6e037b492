# The kernel checker: once on the library's own objects, and once on the portable back end with
# every bound asserted, under the sanitizers.

CHECKER_SOURCES += $(wildcard tests/checker/*.c)
CHECKER_FLAGS := -Wno-missing-field-initializers -Wno-psabi
SANITIZED := $(PORTABLE_FLAGS) -DDOTGMP_CHECKING -O1 -g1 -fsanitize=address,undefined \
	-fno-sanitize-recover=all

$(BUILD)/tests/checker/%.o: tests/checker/%.c
	@mkdir -p $(@D)
	$(TEST_COMPILE) $(CHECKER_FLAGS) $(AVX512_FLAGS) -c $< -o $@

$(BUILD)/sanitized/%.o: %.c
	@mkdir -p $(@D)
	$(TEST_COMPILE) $(CHECKER_FLAGS) $(SANITIZED) -c $< -o $@

$(BUILD)/checker: $(patsubst %.c,$(BUILD)/%.o,$(CHECKER_SOURCES) $(KERNEL_SOURCES))
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

$(BUILD)/sanitized/checker: $(patsubst %.c,$(BUILD)/sanitized/%.o,$(CHECKER_SOURCES) $(KERNEL_SOURCES))
	$(CC) $(CFLAGS) $(SANITIZED) $(LDFLAGS) $^ -o $@

test-programs: $(BUILD)/checker $(BUILD)/sanitized/checker
