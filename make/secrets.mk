# What the tests of wiping and of constant time need beyond the rules of test.mk.

# The plain-C twin, with the files that see mpn_sec_powm's secrets built by COMPILER-LEVEL.
SECRET_SOURCES := shim/gmp/routes/powers.c kernels/linear/add.c kernels/linear/linear.c kernels/wipe.c \
    $(wildcard kernels/power/*.c)
WIPE_VARIANTS := gcc-O0 $(if $(shell command -v clang),clang-O0 clang-O2)

define wipe_variant
$(BUILD)/wipe-$(1)/%.o: %.c $(FLAGS_FILE)
	$$(call step,CC)$(subst -O, -O,$(1)) $$(PROJECT_FLAGS) $$(LIBRARY_FLAGS) $$(PORTABLE_FLAGS) -MMD -MP -c $$< -o $$@

$(BUILD)/wipe-$(1)/libdotgmp.so: $(SECRET_SOURCES:%.c=$(BUILD)/wipe-$(1)/%.o) \
    $(patsubst %.c,$(BUILD)/portable/%.o,$(filter-out $(SECRET_SOURCES),$(SHIM_SOURCES) $(KERNEL_SOURCES)))
	$$(LINK) $$(LIBRARY_LINK) $$^ -o $$@ -pthread -ldl
endef
$(foreach variant,$(WIPE_VARIANTS),$(eval $(call wipe_variant,$(variant))))

test: $(WIPE_VARIANTS:%=$(BUILD)/wipe-%/libdotgmp.so)

# A program that links TRACER and -lZydis can trace any call: see tests/trace/trace.h.
TRACER := $(BUILD)/tests/trace/trace.o $(BUILD)/tests/trace/step.o
TRACE_PROGRAMS := $(addprefix $(BUILD)/tests/trace/,controls gmp_calls survey)

$(BUILD)/tests/trace/%.o: tests/trace/%.c $(FLAGS_FILE)
	$(TEST_COMPILE) -c $< -o $@

$(TRACE_PROGRAMS): %: %.o $(TRACER)
	$(LINK) $^ -o $@ -lZydis -lgmp -ldl

# This header came with Zydis 4.
HAS_ZYDIS := $(shell $(CC) $(CPPFLAGS) -E -include Zydis/Disassembler.h - </dev/null >/dev/null 2>&1 && echo yes)
test-programs: $(if $(HAS_ZYDIS),$(TRACE_PROGRAMS))
