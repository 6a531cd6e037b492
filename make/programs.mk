# What the tests of programs, powers and DOTGMP_VERIFY need beyond the rules of test.mk.

$(BUILD)/tests/programs/nettle_rsa: LDLIBS += -lhogweed -lnettle

# The plain-C shim, with faults put between it and three of its kernels.
$(BUILD)/tests/broken/libdotgmp.so: tests/broken/faults.c \
		$(patsubst %.c,$(BUILD)/portable/%.o,$(SHIM_SOURCES) $(KERNEL_SOURCES))
	$(COMPILE) $(LIBRARY_FLAGS) $(LDFLAGS) $(LIBRARY_LINK) $(filter %.c %.o,$^) -o $@ \
		-Wl,--wrap=dot_add,--wrap=dot_sub,--wrap=dot_mul

test-programs: $(BUILD)/tests/broken/libdotgmp.so
