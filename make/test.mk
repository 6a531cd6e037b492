# `make test`. Other files add what their tests need as prerequisites of `test-programs`.

TEST_COMPILE = $(subst -Wconversion ,,$(COMPILE))

# Ordinary programs, linked with the system's GMP, that know nothing of dotgmp.
$(BUILD)/tests/programs/%: tests/programs/%.c $(FLAGS_FILE)
	$(TEST_COMPILE) $(LDFLAGS) $< -o $@ -pthread -lgmp -lm $(LDLIBS)

.PHONY: check test test-quick test-programs
test-programs: all $(BUILD)/portable/libdotgmp.so
test-programs: $(patsubst %.c,$(BUILD)/%,$(wildcard tests/programs/*.c))

FILES :=
test-quick: FILES := bench doctor guest run settings soak verify

test: ## all tests, or with FILES="powers tune" those files of tests/
test-quick: ## the tests that take under a minute
check: test ## the same as test
test test-quick: test-programs
	BUILD='$(abspath $(BUILD))' bats --timing $(or $(FILES:%=tests/%.bats),tests)
