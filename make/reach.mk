# Hosts and other builds of GMP, and the tests and measurements that use them.

GUEST := $(BUILD)/tests/guest
REACH := $(BUILD)/tests/reach
HOST_SOURCES := $(addprefix tests/guest/,host.c system.c threads.c)
LINK_TO_GUEST := -Wl,--no-as-needed -L$(GUEST) -Wl,-rpath,'$$ORIGIN'

HOSTS := $(addprefix $(GUEST)/,host linked-host profiled-host profiled-linked-host)
$(GUEST)/linked-host $(GUEST)/profiled-linked-host: HOST_LINK := $(LINK_TO_GUEST) -lplugin
$(GUEST)/profiled-host $(GUEST)/profiled-linked-host: HOST_FLAGS := -pg -rdynamic
$(HOSTS): $(HOST_SOURCES) tests/guest/host.h $(GUEST)/libplugin.so
	$(TEST_COMPILE) $(HOST_FLAGS) $(LDFLAGS) $(HOST_SOURCES) -o $@ $(HOST_LINK) -pthread -ldl

# libunderlinked.so does not name GMP, and relies on its group to bring it.
$(GUEST)/libplugin.so: PLUGIN_LINK := -lgmp
$(GUEST)/libplugin.so $(GUEST)/libunderlinked.so: tests/guest/plugin.c
	@mkdir -p $(@D)
	$(TEST_COMPILE) -shared -fPIC $(LDFLAGS) $< -o $@ $(PLUGIN_LINK)

$(GUEST)/libunderlinked-group.so: $(GUEST)/libunderlinked.so
	$(CC) -shared $(LDFLAGS) -o $@ $(LINK_TO_GUEST) -lgmp -lunderlinked

# The system's GMP, relinked so that its own calls are direct.
$(REACH)/symbolic/libgmp.so.10: tests/reach/streams.c
	@mkdir -p $(@D)
	$(CC) -shared -fPIC -Wl,-Bsymbolic,-soname,$(@F),-z,noexecstack $< -o $@ \
	    -Wl,--whole-archive -l:libgmp.a -Wl,--no-whole-archive

.PHONY: clang-library
clang-library:
	if command -v clang >/dev/null; then \
	    twin=$$(grep -qw avx512ifma /proc/cpuinfo || echo portable/); \
	    $(MAKE) CC=clang BUILD=$(BUILD)/clang $(BUILD)/clang/$${twin}libdotgmp.so; \
	fi

test-programs: $(HOSTS) $(GUEST)/libunderlinked-group.so $(REACH)/symbolic/libgmp.so.10 clang-library

# GMP's source from the distribution, compiled three ways.

UPSTREAM := $(BUILD)/upstream
UPSTREAM_CONFIGURE_fat := --enable-fat
UPSTREAM_CONFIGURE_hardened := --enable-fat CFLAGS='-O2 -fno-plt -fcf-protection' \
    LDFLAGS=-Wl,-z,now

$(UPSTREAM)/source/unpacked:
	tests/upstream/fetch-source.sh $(@D)
	cd $(@D) && autoreconf --install
	touch $@

.PRECIOUS: $(UPSTREAM)/%/Makefile $(UPSTREAM)/%/libgmp.la
$(UPSTREAM)/%/Makefile: $(UPSTREAM)/source/unpacked
	@mkdir -p $(@D)
	cd $(@D) && ../source/configure --quiet --build=x86_64-linux-gnu --disable-static \
	    CC='$(CC)' CFLAGS=-O2 $(UPSTREAM_CONFIGURE_$*)

$(UPSTREAM)/%/libgmp.la: $(UPSTREAM)/%/Makefile
	$(MAKE) -s -C $(@D) >$(@D)/make.log

$(UPSTREAM)/%/tests/built: $(UPSTREAM)/%/libgmp.la
	$(MAKE) -s -C $(@D) check TESTS= >$(@D)/make.log
	touch $@
