# `make test`. Other files add what their tests need as prerequisites of `test-programs`.

TEST_COMPILE = $(CC) $(PROJECT_FLAGS) -Wall -Wextra $(WERROR) $(CPPFLAGS) $(CFLAGS) -MMD -MP

# Ordinary programs, linked with the system's GMP, that know nothing of dotgmp.
$(BUILD)/tests/programs/%: tests/programs/%.c
	@mkdir -p $(@D)
	$(TEST_COMPILE) $(LDFLAGS) $< -o $@ -pthread -lgmp -lm $(LDLIBS)

.PHONY: test test-programs
test-programs: all $(BUILD)/portable/libdotgmp.so
test-programs: $(patsubst %.c,$(BUILD)/%,$(wildcard tests/programs/*.c))

test: test-programs
	BUILD='$(abspath $(BUILD))' bats --timing tests
