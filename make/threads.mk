# The crew and the plain-C transform, under ThreadSanitizer.

RACE_FLAGS := $(PORTABLE_FLAGS) -O1 -g1 -fsanitize=thread
RACE_SOURCES := tests/threads/races.c $(addprefix shim/threads/,cpus.c crew.c helpers.c) kernels/tasks.c \
    $(wildcard kernels/ntt/*.c kernels/linear/*.c)

$(BUILD)/races/%.o: %.c $(FLAGS_FILE)
	$(TEST_COMPILE) $(RACE_FLAGS) -c $< -o $@

$(BUILD)/races/races: $(RACE_SOURCES:%.c=$(BUILD)/races/%.o)
	$(LINK) $(RACE_FLAGS) $^ -o $@ -pthread -ldl

test-programs: $(BUILD)/races/races
